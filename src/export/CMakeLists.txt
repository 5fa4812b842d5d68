option(DEWPOINT_MPI "Build the module for mpirun, if Open MPI is found" ON)

find_package(PNG REQUIRED)
find_package(JPEG REQUIRED)
dewpoint_layer(export USES render)
target_link_libraries(dewpoint_export PRIVATE PNG::PNG JPEG::JPEG Threads::Threads)

if(DEWPOINT_MPI)
    pkg_check_modules(OPEN_MPI IMPORTED_TARGET ompi-c)
endif()
if(DEWPOINT_MPI AND OPEN_MPI_FOUND)
    add_library(dewpoint_mpi MODULE mpi/main.cpp)
    target_include_directories(dewpoint_mpi PRIVATE ${PROJECT_SOURCE_DIR}/src)
    target_compile_definitions(dewpoint_mpi PRIVATE OMPI_SKIP_MPICXX)
    target_link_libraries(dewpoint_mpi PRIVATE PkgConfig::OPEN_MPI)
    set_target_properties(dewpoint_mpi PROPERTIES
        PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    add_dependencies(dewpoint_export dewpoint_mpi)
endif()
