dewpoint_tests(io dewpoint_io)
