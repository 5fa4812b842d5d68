find_package(nlohmann_json REQUIRED)
dewpoint_tests(cli render_support nlohmann_json::nlohmann_json)
target_compile_definitions(cli_tests PRIVATE DEWPOINT_PROGRAM="$<TARGET_FILE:dewpoint>")
add_dependencies(cli_tests dewpoint)

add_test(NAME Installation.WorksAwayFromTheCheckout
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/installation_test ${PROJECT_BINARY_DIR})
set_tests_properties(Installation.WorksAwayFromTheCheckout PROPERTIES LABELS cli)
