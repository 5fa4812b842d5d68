#version 450 core
#extension GL_GOOGLE_include_directive : require

// Copies one G-buffer into another, where the depth test lets it.
#include "common/gbuffer_read.glsl"
#include "common/gbuffer_write.glsl"

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    writeSurface(distanceAt(pixel), surfaceAt(pixel));
}
