pkg_check_modules(CODECS REQUIRED IMPORTED_TARGET GLOBAL zlib liblzma libzstd)
find_package(BZip2 REQUIRED GLOBAL)

dewpoint_layer(io USES model)
target_link_libraries(dewpoint_io
    PRIVATE PkgConfig::CODECS BZip2::BZip2 TBB::tbb Threads::Threads ${CMAKE_DL_LIBS})
