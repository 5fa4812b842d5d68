#ifndef GLYPHS_PYRAMID_GLSL
#define GLYPHS_PYRAMID_GLSL

// The farthest distance in each tile of 4 x 4 pixels, and in ever larger squares of tiles.
// Mirrors DepthPyramid.
layout(binding = 2) uniform samplerBuffer pyramid;
uniform ivec2 pyramidShape; // The length of every row, and the rows of level 0: a power of two.

const int tileShift = 2;
const int tileSize = 1 << tileShift;

float farthestIn(ivec2 square, int level) {
    int firstRow = 2 * pyramidShape.y - (2 * pyramidShape.y >> level);
    return texelFetch(pyramid, (firstRow + square.y) * pyramidShape.x + square.x).r;
}

// Over a rectangle of pixels, from the finest level at which four squares cover it.
float farthestOver(ivec4 pixels) {
    ivec4 tiles = pixels >> tileShift;
    ivec2 span = tiles.zw - tiles.xy;
    int longest = max(max(span.x, span.y), 1);
    int level = (floatBitsToInt(float(2 * longest - 1)) >> 23) - 127; // log2, rounded up.
    ivec4 squares = tiles >> level;
    return max(max(farthestIn(squares.xy, level), farthestIn(squares.zy, level)),
               max(farthestIn(squares.xw, level), farthestIn(squares.zw, level)));
}

#endif
