pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET GLOBAL zlib liblzma libzstd)
find_package(BZip2 REQUIRED GLOBAL)
pkg_check_modules(NETCDF REQUIRED netcdf)
list(GET NETCDF_LINK_LIBRARIES 0 netcdf_library)
# The name without a version is a link that only the development package has.
file(REAL_PATH ${netcdf_library} netcdf_library)

add_library(cif_parser STATIC formats/cif_parser.cpp)
set_target_properties(cif_parser PROPERTIES CXX_STANDARD 17)
target_include_directories(cif_parser PRIVATE ${PROJECT_SOURCE_DIR}/src)

# Apart, because the sanitizer tests and the fuzzers compile the same sources again.
add_library(io_dependencies INTERFACE)
target_link_libraries(io_dependencies
    INTERFACE cif_parser PkgConfig::CODECS BZip2::BZip2 TBB::tbb Threads::Threads ${CMAKE_DL_LIBS})
target_include_directories(io_dependencies INTERFACE ${NETCDF_INCLUDE_DIRS})
target_compile_definitions(io_dependencies INTERFACE DEWPOINT_NETCDF_LIBRARY="${netcdf_library}")

dewpoint_layer(io USES system)
get_target_property(sources dewpoint_io SOURCES)
list(FILTER sources EXCLUDE REGEX "/cif_parser\\.cpp$")
set_target_properties(dewpoint_io PROPERTIES SOURCES "${sources}")
target_link_libraries(dewpoint_io PRIVATE io_dependencies)

add_executable(dewpoint_netcdf netcdf/main.cpp)
target_link_libraries(dewpoint_netcdf PRIVATE dewpoint_io)
