#version 450 core
#extension GL_GOOGLE_include_directive : require

// The slabs and the screen tiles that each kernel reaches. Mirrors SlabSweep::Extent.
#include "common/compute.glsl"
#include "common/sphere.glsl"
#include "glyphs/glyph_list.glsl"

layout(binding = 0, rgba32i) writeonly uniform iimageBuffer extents;
uniform uint glyphCount;
uniform float spacing;
uniform int tileSize;

void main() {
    if (invocationIndex() >= glyphCount) {
        return;
    }
    vec4 sphere = glyphSphere(int(invocationIndex()));
    vec2 slices = (distanceFromEye(sphere.xyz) + vec2(-sphere.w, sphere.w)) / spacing;
    // The slab behind the eye gives the first step its start.
    ivec2 slabs = ivec2(clamp(floor(vec2(ceil(slices.x), slices.y) / 4.0), -1.0, 1e9));
    ivec4 pixels = pixelBounds(sphere);
    ivec4 tiles = isEmpty(pixels) ? ivec4(0) : pixels / tileSize + ivec4(0, 0, 1, 1);
    imageStore(extents, int(invocationIndex()), ivec4(slabs, tiles.xz | tiles.yw << 16));
}
