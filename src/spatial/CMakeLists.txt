dewpoint_layer(spatial USES model)
target_link_libraries(dewpoint_spatial PRIVATE TBB::tbb)
