#version 450 core
#extension GL_GOOGLE_include_directive : require

// The share of the pixel that a mark covers. Marks are blended by their maximum, so that pieces
// which overlap make one line of one width.
#include "ink/marks.glsl"

layout(location = 0) flat in vec4 ends;
layout(location = 1) flat in vec4 distancesAndWidths;
layout(location = 2) flat in vec2 nudge;
layout(location = 0) out float coverage;

void main() {
    Mark mark = Mark(ends, distancesAndWidths.xy, distancesAndWidths.zw, nudge);
    vec2 along = ends.zw - ends.xy;
    vec2 offset = gl_FragCoord.xy - ends.xy;
    float share = clamp(dot(offset, along) / max(dot(along, along), 1e-6), 0.0, 1.0);
    float width = mix(mark.widths.x, mark.widths.y, share);
    // What is finer than a pixel is drawn a pixel wide, and fainter.
    float faint = min(width, 1.0);
    faint *= along == vec2(0.0) ? faint : 1.0;
    float inside = clamp(0.5 * max(width, 1.0) + 0.5 - length(offset - share * along), 0.0, 1.0);
    coverage = isVisible(mark, share) ? faint * inside : 0.0;
}
