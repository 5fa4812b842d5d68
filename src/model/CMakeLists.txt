dewpoint_layer(model)
target_link_libraries(dewpoint_model PUBLIC glm::glm fmt::fmt)
