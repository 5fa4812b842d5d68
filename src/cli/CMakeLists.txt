find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

dewpoint_layer(cli USES ui)
target_link_libraries(dewpoint_cli PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(program.cpp PROPERTIES
    COMPILE_DEFINITIONS DEWPOINT_VERSION="${PROJECT_VERSION}")
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Parsing arguments and printing take no time, but optimising their libraries does.
    target_compile_options(dewpoint_cli PRIVATE -O0)
endif()

add_executable(dewpoint main.cpp)
target_link_libraries(dewpoint PRIVATE dewpoint_cli)
add_dependencies(dewpoint dewpoint_netcdf)
