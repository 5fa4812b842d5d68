# dewpoint_layer(NAME [USES layer...]) makes the library dewpoint_NAME from the current folder.
# A layer may include only its own headers and those of the layers that it uses, directly or not.
function(dewpoint_layer name)
    cmake_parse_arguments(LAYER "" "" "USES" ${ARGN})
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp *.hpp)
    list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
    add_library(dewpoint_${name} STATIC ${sources})
    target_include_directories(dewpoint_${name} PUBLIC ${PROJECT_SOURCE_DIR}/src)

    set(allowed ${name})
    foreach(used IN LISTS LAYER_USES)
        target_link_libraries(dewpoint_${name} PUBLIC dewpoint_${used})
        get_target_property(below dewpoint_${used} DEWPOINT_LAYERS)
        list(APPEND allowed ${below})
    endforeach()
    set_target_properties(dewpoint_${name} PROPERTIES DEWPOINT_LAYERS "${allowed}")

    foreach(source IN LISTS sources)
        file(STRINGS ${source} includes REGEX "^#include \"[a-z]+/")
        foreach(line IN LISTS includes)
            string(REGEX REPLACE "^#include \"([a-z]+)/.*" "\\1" layer "${line}")
            if(NOT layer IN_LIST allowed)
                message(FATAL_ERROR "${source}: layer ${name} may not use ${layer}")
            endif()
        endforeach()
    endforeach()
endfunction()

# dewpoint_tests(NAME library...) makes the program NAME_tests from the current folder.
function(dewpoint_tests name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
    list(FILTER sources EXCLUDE REGEX "/tests/[a-z]+/support/")
    add_executable(${name}_tests ${sources})
    target_link_libraries(${name}_tests PRIVATE test_support ${ARGN})
    gtest_discover_tests(${name}_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
        PROPERTIES TIMEOUT 600 LABELS ${name} ENVIRONMENT XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/test-cache)
endfunction()
