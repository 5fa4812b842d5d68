dewpoint_tests(io dewpoint_io io_dependencies)
