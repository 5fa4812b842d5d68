#ifndef GLYPHS_TILE_LISTS_GLSL
#define GLYPHS_TILE_LISTS_GLSL

// The glyphs that touch each screen tile. Mirrors TileLists.
#include "glyphs/glyph_list.glsl"

layout(binding = 5) uniform isamplerBuffer tileStarts;
layout(binding = 6) uniform isamplerBuffer tileEntries;
uniform int tilesInRow;
uniform ivec2 slice; // The part of each list that this pass takes.

// The pixel's first entry, and one past its last.
ivec2 entriesAt(ivec2 pixel) {
    int tile = (pixel.y >> 2) * tilesInRow + (pixel.x >> 2);
    int first = texelFetch(tileStarts, tile).x;
    return first + min(slice, texelFetch(tileStarts, tile + 1).x - first);
}

int glyphOf(int entry) { return texelFetch(tileEntries, entry).x; }

#endif
