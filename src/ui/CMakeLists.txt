find_package(Qt6 6.2 REQUIRED COMPONENTS Widgets OpenGLWidgets)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)

dewpoint_layer(ui USES export)
set_target_properties(dewpoint_ui PROPERTIES AUTOMOC ON)
target_link_libraries(dewpoint_ui PRIVATE Qt6::OpenGLWidgets PkgConfig::imgui ${CMAKE_DL_LIBS})
target_compile_definitions(dewpoint_ui PRIVATE DEWPOINT_VERSION="${PROJECT_VERSION}")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Nothing here is hot, and Qt code is slow to optimise.
    target_compile_options(dewpoint_ui PRIVATE -Og)
endif()
