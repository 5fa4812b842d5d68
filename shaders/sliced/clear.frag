#version 450 core
#extension GL_GOOGLE_include_directive : require

// Empties the slab in the tiles that a pass uses.
layout(location = 0) out vec4 densities;
layout(location = 1) out vec4 colors;

void main() {
    densities = vec4(0.0);
    colors = vec4(0.0);
}
