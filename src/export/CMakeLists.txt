find_package(PNG REQUIRED)
dewpoint_layer(export USES render)
target_link_libraries(dewpoint_export PRIVATE PNG::PNG)
