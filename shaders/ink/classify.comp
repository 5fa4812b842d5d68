#version 450 core
#extension GL_GOOGLE_include_directive : require

// Sets a bit for each point of the sampling grid that is inside the surface.
#include "common/compute.glsl"
#include "ink/field.glsl"
#include "ink/sampling_grid.glsl"

layout(std430, binding = 0) buffer Inside { uint inside[]; };

void main() {
    uint index = invocationIndex();
    ivec3 at = sampleOf(index);
    if (fieldAt(samplePosition(at)).value > 0.0 && at.z < samples.z) {
        atomicOr(inside[index / 32u], 1u << index % 32u);
    }
}
