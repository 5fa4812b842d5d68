#version 450 core
#extension GL_GOOGLE_include_directive : require

// One quad for each run of tiles that have glyphs.
#include "common/view.glsl"

layout(binding = 7) uniform isamplerBuffer runs;

void main() {
    ivec4 run = texelFetch(runs, gl_VertexID / 6);
    int corner = quadCorner(gl_VertexID);
    gl_Position = clipFromPixel(vec2(run[2 * (corner & 1)], run[1 + (corner & 2)]));
}
