# All calls to the operating system are here. A port replaces the .cpp files of this folder.
dewpoint_layer(system USES model)
target_link_libraries(dewpoint_system PRIVATE Threads::Threads ${CMAKE_DL_LIBS})
