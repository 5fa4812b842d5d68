#ifndef METABALLS_QUAD_GLSL
#define METABALLS_QUAD_GLSL

// Six vertices make a quad, and read their data by its number.
#include "common/sphere.glsl"

int quadIndex() { return gl_VertexID / 6; }

// Of a rectangle given as left, bottom, right and top.
vec2 cornerOf(vec4 sides) {
    int corner = quadCorner(gl_VertexID);
    return mix(sides.xy, sides.zw, bvec2(corner & 1, corner & 2));
}

// The quad covers the pixels whose rays may meet the sphere, or none.
vec4 spriteCorner(vec4 sphere, bool wanted) {
    ivec4 pixels = pixelBounds(sphere);
    vec4 sides = wanted && !isEmpty(pixels) ? vec4(pixels.xy, pixels.zw + 1) : vec4(0.0);
    return clipFromPixel(cornerOf(sides));
}

#endif
