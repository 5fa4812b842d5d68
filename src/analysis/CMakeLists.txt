dewpoint_layer(analysis USES spatial)
