#ifndef INK_PIXEL_BOX_GLSL
#define INK_PIXEL_BOX_GLSL

#include "common/compute.glsl"
#include "common/view.glsl"

// Cones and marks cover a few pixels each, so a loop over those costs a software renderer a fraction
// of what two triangles do. Where one is large, every item is shared among several invocations.
uniform uint itemCount;
uniform uint slices;

// The pixels whose centres lie between two corners, within the target.
struct PixelBox {
    ivec2 first;
    ivec2 size;
};

PixelBox boxBetween(vec2 low, vec2 high) {
    ivec2 first = ivec2(clamp(low + 0.5, vec2(0.0), vec2(view.size)));
    return PixelBox(first, max(ivec2(clamp(high + 0.5, vec2(0.0), vec2(view.size))) - first, 0));
}

uint areaOf(PixelBox box) { return uint(box.size.x * box.size.y); }

uint itemIndex() { return invocationIndex() % itemCount; }

// For `for (ivec2 at = firstIn(box); at.y < box.size.y; at = nextIn(box, at))`.
ivec2 firstIn(PixelBox box) {
    uint slice = invocationIndex() / itemCount;
    return ivec2(0, slice < slices && box.size.x > 0 ? int(slice) : box.size.y);
}

ivec2 nextIn(PixelBox box, ivec2 at) {
    return at.x + 1 < box.size.x ? ivec2(at.x + 1, at.y) : ivec2(0, at.y + int(slices));
}

#endif
