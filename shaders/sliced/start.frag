#version 450 core
#extension GL_GOOGLE_include_directive : require

// Starts each ray, with no density behind it and no light gathered.
#include "common/gbuffer_read.glsl"
#include "metaballs/cut.glsl"
#include "metaballs/rays_write.glsl"

layout(location = 1) out vec4 light;

void main() {
    Span span = spanOf(rayThrough(gl_FragCoord.xy), distanceAt(ivec2(gl_FragCoord.xy)));
    storeRay(vec4(span.end, span.start < span.end ? 1.0 : rayMissed, 0.0, 0.0));
    light = vec4(0.0);
}
