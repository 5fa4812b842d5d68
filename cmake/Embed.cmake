# dewpoint_embed(TARGET FUNCTION BASE file...) compiles files into TARGET. The generated function
#   std::string_view dewpoint::FUNCTION(std::string_view name)
# returns the file at that path below BASE, or an empty view.
if(NOT CMAKE_SCRIPT_MODE_FILE)
    function(dewpoint_embed target function base)
        set(output ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
        add_custom_command(OUTPUT ${output}
            COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DFUNCTION=${function} -DBASE=${base}
                "-DFILES=${ARGN}" -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
            DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE}
            COMMENT "Embedding files for ${function}" VERBATIM)
        target_sources(${target} PRIVATE ${output})
    endfunction()
    return()
endif()

file(WRITE ${OUTPUT} "#include <string_view>\nnamespace dewpoint {\n"
    "std::string_view ${FUNCTION}(std::string_view name) {\n")
foreach(path IN LISTS FILES)
    file(RELATIVE_PATH name ${BASE} ${path})
    file(SIZE ${path} size)
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    file(APPEND ${OUTPUT} "if (name == \"${name}\") return {\"${bytes}\", ${size}};\n")
endforeach()
file(APPEND ${OUTPUT} "return {};\n}\n}\n")
