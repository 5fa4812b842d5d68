#version 450 core
#extension GL_GOOGLE_include_directive : require

// The share of each pixel that marks cover. The greatest counts, so that pieces which overlap make
// one line of one width.
#include "ink/marks.glsl"

layout(binding = 9) uniform usamplerBuffer marks;
layout(binding = 0, r32ui) uniform uimage2D coverage;

void main() {
    int first = 2 * int(itemIndex());
    Mark mark = unpackMark(texelFetch(marks, first), texelFetch(marks, first + 1));
    PixelBox box = boxOf(mark);
    vec2 along = mark.ends.zw - mark.ends.xy;
    vec2 shareByPixel = along / max(dot(along, along), 1e-6);
    for (ivec2 at = firstIn(box); at.y < box.size.y; at = nextIn(box, at)) {
        vec2 offset = vec2(box.first + at) + 0.5 - mark.ends.xy;
        float share = clamp(dot(offset, shareByPixel), 0.0, 1.0);
        float width = mix(mark.widths.x, mark.widths.y, share);
        // What is finer than a pixel is drawn a pixel wide, and fainter.
        float faint = min(width, 1.0);
        faint *= along == vec2(0.0) ? faint : 1.0;
        float inside = min(0.5 * max(width, 1.0) + 0.5 - length(offset - share * along), 1.0);
        if (inside > 0.0 && isVisible(mark, share)) {
            imageAtomicMax(coverage, box.first + at, floatBitsToUint(faint * inside));
        }
    }
}
