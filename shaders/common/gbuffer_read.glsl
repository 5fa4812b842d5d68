#ifndef COMMON_GBUFFER_READ_GLSL
#define COMMON_GBUFFER_READ_GLSL

#include "common/gbuffer.glsl"
#include "common/view.glsl"

layout(binding = 0) uniform sampler2D gbufferDepth;
layout(binding = 1) uniform usampler2D gbufferSurface;

// On llvmpipe, texelFetch() from a 2D texture costs twice as much as nearest sampling, and almost
// four times as much as imageLoad(). Sampling also clamps to the edge.
vec2 coordinatesOf(ivec2 pixel) { return (vec2(pixel) + 0.5) * (1.0 / vec2(view.size)); }

float distanceAt(ivec2 pixel) {
    return distanceFromDepth(textureLod(gbufferDepth, coordinatesOf(pixel), 0.0).r);
}

Surface surfaceAt(ivec2 pixel) {
    return unpackSurface(textureLod(gbufferSurface, coordinatesOf(pixel), 0.0));
}

#endif
