#version 450 core
#extension GL_GOOGLE_include_directive : require

// Blends the shaded surface, which the G-buffer describes, over what lies inside it.
#include "common/color.glsl"
#include "common/gbuffer_read.glsl"

layout(binding = 2) uniform sampler2D insideDepth;
layout(binding = 3) uniform sampler2D shadedSurface;
uniform float opacity;

layout(location = 0) out vec4 light; // Linear, times alpha.

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float here = distanceAt(pixel);
    // A sphere that coincides with the surface counts as inside it.
    float inside = distanceFromDepth(texelFetch(insideDepth, pixel, 0).r) + 0.05 * view.radius;
    if (isBackground(here) || here > inside) {
        discard;
    }
    // A slanting ray crosses more of a thin shell, which brings out the outline.
    float facing = abs(dot(surfaceAt(pixel).normal, rayThrough(gl_FragCoord.xy).direction));
    float alpha = 1.0 - pow(1.0 - opacity, 1.0 / max(facing, 0.3));
    light = vec4(linearFromSrgb(texelFetch(shadedSurface, pixel, 0).rgb), 1.0) * alpha;
}
