#version 450 core
#extension GL_GOOGLE_include_directive : require

// Lists the edges of the sampling grid that cross the surface (van Pelt and others 2008, algorithm
// 1), 32 points at a time. An edge is its first point's index, its axis, and whether it leads out.
#include "common/compute.glsl"
#include "ink/sampling_grid.glsl"

layout(std430, binding = 0) readonly buffer Inside { uint inside[]; };
layout(std430, binding = 1) writeonly buffer Edges { uint edges[]; };
layout(std430, binding = 2) buffer Counter { uint found; };
uniform uint capacity;

void main() {
    uint word = invocationIndex();
    ivec3 at = sampleOf(32u * word);
    if (at.z >= samples.z) {
        return;
    }
    uint rowWords = uint(samples.x) / 32u;
    uint here = inside[word];
    uint nextBit = at.x + 32 < samples.x ? inside[word + 1u] << 31 : here & 0x80000000u;
    uvec3 crossed = here ^ uvec3(here >> 1 | nextBit, inside[at.y + 1 < samples.y ? word + rowWords : word],
                                 inside[at.z + 1 < samples.z ? word + rowWords * uint(samples.y) : word]);
    ivec3 counts = bitCount(crossed);
    if (counts == ivec3(0)) {
        return;
    }
    uint place = atomicAdd(found, uint(counts.x + counts.y + counts.z));
    for (uint axis = 0u; axis < 3u; ++axis) {
        for (uint bits = crossed[axis]; bits != 0u && place < capacity; bits &= bits - 1u) {
            uint bit = uint(findLSB(bits));
            edges[place++] = (32u * word + bit) << 3 | axis << 1 | (here >> bit & 1u);
        }
    }
}
