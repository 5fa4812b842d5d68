#version 450 core
#extension GL_GOOGLE_include_directive : require

// One digit of a radix sort. Each invocation counts the digits in its run of keys; or, with the
// macro SCATTER and those counts summed, moves its keys. Mirrors OpenGlSorter.
#include "common/compute.glsl"

layout(binding = 2) uniform usamplerBuffer keys;
layout(binding = 3) uniform usamplerBuffer places;
layout(binding = 0, r32ui) uniform uimageBuffer offsets; // By digit first, and by run second.
layout(binding = 1, r32ui) writeonly uniform uimageBuffer sortedKeys;
layout(binding = 2, r32ui) writeonly uniform uimageBuffer sortedPlaces;
uniform int count;
uniform int shift;

const int runLength = 128;
const int digits = 16;

void main() {
    int run = int(invocationIndex());
    int runs = (count + runLength - 1) / runLength;
    if (run >= runs) {
        return;
    }
    uvec4 seen = uvec4(0u); // Sixteen counters of eight bits.
    for (int i = run * runLength; i < min((run + 1) * runLength, count); ++i) {
        uint key = texelFetch(keys, i).x;
        int digit = int(key >> shift) & (digits - 1);
#ifdef SCATTER
        uint before = (seen[digit >> 2] >> 8 * (digit & 3)) & 255u;
        int target = int(imageLoad(offsets, digit * runs + run).x + before);
        imageStore(sortedKeys, target, uvec4(key));
        imageStore(sortedPlaces, target, shift == 0 ? uvec4(i) : texelFetch(places, i));
#endif
        seen += uvec4(equal(ivec4(digit >> 2), ivec4(0, 1, 2, 3))) << 8 * (digit & 3);
    }
#ifndef SCATTER
    for (int digit = 0; digit < digits; ++digit) {
        imageStore(offsets, digit * runs + run, uvec4((seen[digit >> 2] >> 8 * (digit & 3)) & 255u));
    }
#endif
}
