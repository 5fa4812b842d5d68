#version 450 core
#extension GL_GOOGLE_include_directive : require

// Cuts each mark down to its visible part, for a drawing that has no depth. A hidden one gets no width.
#include "common/compute.glsl"
#include "ink/marks.glsl"

layout(binding = 0, rgba32ui) uniform uimageBuffer marks;
uniform uint firstItem;

void main() {
    int first = 2 * int(firstItem + invocationIndex());
    if (invocationIndex() >= itemCount) {
        return;
    }
    Mark mark = unpackMark(imageLoad(marks, first), imageLoad(marks, first + 1));
    const int pieces = 16;
    vec2 shown = vec2(1.0, -1.0);
    for (int i = 0; i <= pieces; ++i) {
        float share = float(i) / float(pieces);
        shown = isVisible(mark, share) ? vec2(min(shown.x, share), share) : shown;
    }
    bool sliver = shown.y <= shown.x;
    mark.widths = sliver ? vec2(0.0) : mix(mark.widths.xx, mark.widths.yy, shown);
    // Whole ends stay exact, so that they still meet their neighbours'.
    mark.ends = mix(mix(mark.ends.xyxy, mark.ends.zwzw, shown.xxyy), mark.ends, equal(shown.xxyy, vec4(0, 0, 1, 1)));
    imageStore(marks, first, floatBitsToUint(mark.ends));
    imageStore(marks, first + 1, packRest(mark));
}
