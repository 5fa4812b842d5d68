find_package(OpenGL REQUIRED COMPONENTS EGL)
find_program(GLAD_PROGRAM glad REQUIRED)
set(glad ${PROJECT_BINARY_DIR}/glad)
add_custom_command(OUTPUT ${glad}/src/gl.c ${glad}/include/glad/gl.h
    COMMAND ${GLAD_PROGRAM} --quiet --reproducible --api gl:core=4.5 --extensions=
        --out-path ${glad} c
    COMMENT "Generating the OpenGL loader" VERBATIM)
add_library(glad STATIC ${glad}/src/gl.c ${glad}/include/glad/gl.h)
target_include_directories(glad SYSTEM PUBLIC ${glad}/include)

dewpoint_layer(gl USES model)
target_link_libraries(dewpoint_gl PUBLIC glad PRIVATE OpenGL::EGL)
