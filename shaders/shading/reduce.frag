#version 450 core
#extension GL_GOOGLE_include_directive : require

#include "common/gbuffer_read.glsl"
#include "common/view.glsl"

// The texel's own z, and the nearest of its four pixels, which closes gaps between glyphs.
layout(location = 0) out vec2 depths;

void main() {
    ivec2 pixel = 2 * ivec2(gl_FragCoord.xy);
    ivec2 beside = pixel + 1;
    float own = distanceAt(pixel);
    float nearest = min(min(own, distanceAt(beside)),
                        min(distanceAt(ivec2(beside.x, pixel.y)), distanceAt(ivec2(pixel.x, beside.y))));
    depths = vec2(own, nearest) * rayThrough(vec2(pixel) + 0.5).direction.z;
    gl_FragDepth = isBackground(nearest) ? 1.0 : 0.0;
}
