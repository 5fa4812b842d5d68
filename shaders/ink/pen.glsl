#ifndef INK_PEN_GLSL
#define INK_PEN_GLSL

#include "ink/counters.glsl"
#include "ink/marks.glsl"

// Collects the marks that may show.
layout(binding = 0, rgba32ui) uniform writeonly uimageBuffer marks;
uniform float pen; // The width of a fine line, in pixels.

// Between two points of view space.
Mark markBetween(vec3 from, vec3 to, vec2 widths) {
    return Mark(vec4(pixelFromView(from), pixelFromView(to)), vec2(distanceFromEye(from), distanceFromEye(to)),
                widths, vec2(0.0));
}

bool isOutside(vec2 pixel) { return any(lessThan(pixel, vec2(0.0))) || any(greaterThan(pixel, vec2(view.size))); }

void put(Mark mark, bool wanted) {
    bool shows = isVisible(mark, 0.0) || isVisible(mark, 1.0) || isOutside(mark.ends.xy) || isOutside(mark.ends.zw);
    if (wanted && shows) {
        noteArea(areaOf(boxOf(mark)));
        int place = 2 * int(atomicAdd(markCount, 1u));
        imageStore(marks, place, floatBitsToUint(mark.ends));
        imageStore(marks, place + 1, packRest(mark));
    }
}

#endif
