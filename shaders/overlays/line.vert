#version 450 core
#extension GL_GOOGLE_include_directive : require

// Widens each line into a quad. The ends are in view space, in front of the eye.
#include "common/view.glsl"

layout(binding = 2) uniform samplerBuffer ends;
uniform float width;

layout(location = 0) flat out vec4 pixelEnds;
layout(location = 1) flat out vec2 depths;

void main() {
    int line = gl_VertexID / 6;
    int corner = quadCorner(gl_VertexID);
    vec3 from = texelFetch(ends, 2 * line).xyz;
    vec3 to = texelFetch(ends, 2 * line + 1).xyz;
    pixelEnds = vec4(pixelFromView(from), pixelFromView(to));
    depths = vec2(from.z, to.z);
    vec2 along = normalize(pixelEnds.zw - pixelEnds.xy + vec2(1e-4, 0.0)) * (0.5 * width + 1.0);
    vec2 end = (corner & 1) == 0 ? pixelEnds.xy - along : pixelEnds.zw + along;
    gl_Position = clipFromPixel(end + vec2(-along.y, along.x) * float((corner & 2) - 1));
}
