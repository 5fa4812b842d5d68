#version 450 core
#extension GL_GOOGLE_include_directive : require

// Keys that sort glyphs from back to front.
#include "common/compute.glsl"
#include "common/view.glsl"
#include "glyphs/glyph_list.glsl"

layout(binding = 0, r32ui) writeonly uniform uimageBuffer keys;
uniform uint glyphCount;

void main() {
    if (invocationIndex() < glyphCount) {
        int glyph = int(invocationIndex());
        // The bits of floats that are not negative sort as the floats do.
        uint bits = floatBitsToUint(max(distanceFromEye(glyphSphere(glyph).xyz), 0.0));
        imageStore(keys, glyph, uvec4(0x7fffffffu - (bits & 0x7fffffffu)));
    }
}
