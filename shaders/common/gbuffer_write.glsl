#ifndef COMMON_GBUFFER_WRITE_GLSL
#define COMMON_GBUFFER_WRITE_GLSL

#include "common/gbuffer.glsl"

layout(location = 0) out uvec4 packedSurface;

void writeSurface(float rayDistance, Surface surface) {
    gl_FragDepth = depthFromDistance(rayDistance);
    packedSurface = packSurface(surface);
}

#endif
