#version 450 core
#extension GL_GOOGLE_include_directive : require

// The rectangle in which a cell may show, at the nearest distance that it may have.
#include "common/gbuffer.glsl"
#include "common/view.glsl"

layout(binding = 2) uniform samplerBuffer proxies; // The rectangle, then the distance.

void main() {
    vec4 box = texelFetch(proxies, 2 * (gl_VertexID / 4));
    float nearest = texelFetch(proxies, 2 * (gl_VertexID / 4) + 1).x;
    gl_Position = clipFromPixel(vec2(box[2 * (gl_VertexID & 1)], box[1 + (gl_VertexID & 2)]));
    gl_Position.z = clamp(depthFromDistance(nearest), 0.0, 1.0);
}
