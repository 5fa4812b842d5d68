dewpoint_layer(io USES model)
set_target_properties(dewpoint_io PROPERTIES LINKER_LANGUAGE CXX)
