dewpoint_tests(export render_support dewpoint_export)
add_dependencies(export_tests dewpoint)
target_compile_definitions(export_tests PRIVATE DEWPOINT_PROGRAM="$<TARGET_FILE:dewpoint>")
