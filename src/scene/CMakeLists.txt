dewpoint_layer(scene USES analysis io)
