#ifndef COMMON_GBUFFER_READ_GLSL
#define COMMON_GBUFFER_READ_GLSL

#include "common/gbuffer.glsl"

layout(binding = 0) uniform sampler2D gbufferDepth;
layout(binding = 1) uniform usampler2D gbufferSurface;

float distanceAt(ivec2 pixel) { return distanceFromDepth(texelFetch(gbufferDepth, pixel, 0).r); }
Surface surfaceAt(ivec2 pixel) { return unpackSurface(texelFetch(gbufferSurface, pixel, 0)); }

#endif
