#version 450 core
#extension GL_GOOGLE_include_directive : require

// A sprite for each kernel that reaches the slab.
#include "common/gbuffer.glsl"
#include "glyphs/glyph_list.glsl"
#include "metaballs/quad.glsl"

layout(binding = 13) uniform isamplerBuffer activeKernels;

layout(location = 0) flat out vec4 sphere;
layout(location = 1) flat out vec3 color;

void main() {
    int glyph = texelFetch(activeKernels, quadIndex()).x;
    sphere = glyphSphere(glyph);
    color = unpackColor(glyphColor(glyph)).rgb;
    gl_Position = spriteCorner(sphere, true);
}
