#version 450 core
#extension GL_GOOGLE_include_directive : require

// Adds a kernel to a voxel. Mirrors VoxelGrid.
#include "metaballs/field.glsl"

layout(location = 0) flat in vec4 sphere;
layout(location = 1) flat in vec3 color;

layout(location = 0) out float density;
layout(location = 1) out vec4 weightedColor;

void main() {
    vec3 offset = (vec3(gl_FragCoord.xy, 0.0) - sphere.xyz) / sphere.w;
    float weight = kernel(max(1.0 - dot(offset, offset), 0.0));
    density = weight / fieldLevel;
    weightedColor = vec4(color * color, 1.0) * weight;
}
