#version 450 core
#extension GL_GOOGLE_include_directive : require

#include "common/gbuffer_read.glsl"

layout(location = 0) out float farthest;

void main() {
    ivec2 corner = ivec2(gl_FragCoord.xy) * 4;
    farthest = 0.0;
    for (int i = 0; i < 16; ++i) {
        farthest = max(farthest, distanceAt(corner + ivec2(i & 3, i >> 2)));
    }
}
