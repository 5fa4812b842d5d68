#version 450 core
#extension GL_GOOGLE_include_directive : require

// Sets a bit for each point of the sampling grid that is inside the surface.
#include "ink/field.glsl"
#include "ink/sampling_grid.glsl"

layout(local_size_x = 32, local_size_y = 4, local_size_z = 4) in;
layout(std430, binding = 0) buffer Inside { uint inside[]; };

void main() {
    ivec3 at = ivec3(gl_GlobalInvocationID);
    uint index = uint((at.z * samples.y + at.y) * samples.x + at.x);
    if (fieldAt(samplePosition(at)).value > 0.0 && all(lessThan(at, samples))) {
        atomicOr(inside[index / 32u], 1u << index % 32u);
    }
}
