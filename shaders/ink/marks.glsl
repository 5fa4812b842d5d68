#ifndef INK_MARKS_GLSL
#define INK_MARKS_GLSL

#include "common/gbuffer_read.glsl"
#include "ink/pixel_box.glsl"
#include "ink/placement.glsl"

// A straight piece of a stroke with round ends, in pixels; a stipple has no length. Mirrors Mark.
struct Mark {
    vec4 ends;
    vec2 distances; // From the eye.
    vec2 widths;
    vec2 nudge; // A contour's visibility is judged this far aside, clear of its own surface.
};

layout(binding = 12) uniform usampler2D coneDistances;

Mark unpackMark(uvec4 first, uvec4 second) {
    return Mark(uintBitsToFloat(first), uintBitsToFloat(second.xy), unpackHalf2x16(second.z), unpackHalf2x16(second.w));
}

uvec4 packRest(Mark mark) {
    return uvec4(floatBitsToUint(mark.distances), packHalf2x16(mark.widths), packHalf2x16(mark.nudge));
}

PixelBox boxOf(Mark mark) {
    float reach = 0.5 * max(max(mark.widths.x, mark.widths.y), 1.0) + 0.5;
    return boxBetween(min(mark.ends.xy, mark.ends.zw) - reach, max(mark.ends.xy, mark.ends.zw) + reach);
}

// How far the point at that share of the mark lies behind its own cones or anything opaque.
// The macro ALONE says that there is nothing else.
float depthBehind(Mark mark, float share) {
    ivec2 pixel = clamp(ivec2(mix(mark.ends.xy, mark.ends.zw, share) + mark.nudge), ivec2(0), view.size - 1);
    float nearest = uintBitsToFloat(texelFetch(coneDistances, pixel, 0).x);
#ifndef ALONE
    nearest = min(nearest, distanceAt(pixel));
#endif
    return mix(mark.distances.x, mark.distances.y, share) - nearest;
}

// Allows for the cones' error, and for the surface's slope within a pixel.
float slack(Mark mark) { return 0.8 * unit + 1.5 * view.pixelSize * planeScale(mark.distances.x); }

bool isVisible(Mark mark, float share) { return depthBehind(mark, share) < slack(mark); }

#endif
