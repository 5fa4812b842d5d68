#version 450 core
#extension GL_GOOGLE_include_directive : require

// The least and greatest value that can be interpolated in each block of voxels.
#include "common/compute.glsl"

layout(binding = 1, r32f) readonly uniform image3D values;
layout(binding = 0, rg32f) writeonly uniform image3D ranges;

const int blockSize = 4; // Mirrors GridCaster.

void main() {
    ivec3 blocks = imageSize(ranges);
    int index = int(invocationIndex());
    ivec3 block = ivec3(index % blocks.x, index / blocks.x % blocks.y, index / (blocks.x * blocks.y));
    if (block.z >= blocks.z) {
        return;
    }
    ivec3 first = block * blockSize;
    ivec3 last = min(first + blockSize, imageSize(values) - 1);
    vec2 range = vec2(3e38, -3e38);
    for (int z = first.z; z <= last.z; ++z) {
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = 0; x <= blockSize; ++x) {
                float value = imageLoad(values, ivec3(min(first.x + x, last.x), y, z)).x;
                range = vec2(min(range.x, value), max(range.y, value));
            }
        }
    }
    imageStore(ranges, block, range.xyxy);
}
