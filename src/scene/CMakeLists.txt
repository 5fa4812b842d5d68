dewpoint_layer(scene USES spatial io)
