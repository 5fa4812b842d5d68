#version 450 core
#extension GL_GOOGLE_include_directive : require

// Widens each mark into a quad.
#include "ink/marks.glsl"

layout(binding = 9) uniform usamplerBuffer marks;

layout(location = 0) flat out vec4 ends;
layout(location = 1) flat out vec4 distancesAndWidths;
layout(location = 2) flat out vec2 nudge;

void main() {
    int first = gl_VertexID / 4 * 2;
    Mark mark = unpackMark(texelFetch(marks, first), texelFetch(marks, first + 1));
    ends = mark.ends;
    distancesAndWidths = vec4(mark.distances, mark.widths);
    nudge = mark.nudge;
    float reach = 0.5 * max(max(mark.widths.x, mark.widths.y), 1.0) + 0.5;
    vec2 along = normalize(ends.zw - ends.xy + vec2(1e-4, 0.0)) * reach;
    vec2 end = (gl_VertexID & 1) == 0 ? ends.xy - along : ends.zw + along;
    gl_Position = clipFromPixel(end + vec2(-along.y, along.x) * float((gl_VertexID & 2) - 1));
}
