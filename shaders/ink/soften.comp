#version 450 core
#extension GL_GOOGLE_include_directive : require

// Averages normal and openness over the neighbours, so that tones show the form more than its
// bumps. With the macro START it reads them from the shapes.
#include "common/compute.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(binding = 9) uniform samplerBuffer forms;
layout(std430, binding = 0) writeonly buffer Result { vec4 result[]; };

vec4 formAt(uint index) {
#ifdef START
    Shape shape = shapeAt(index);
    return vec4(shape.normal, shape.openness);
#else
    return texelFetch(forms, int(index));
#endif
}

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    vec4 sum = formAt(index);
    for (int which = 0; which < neighbourCount; ++which) {
        sum += formAt(neighbourOf(index, which));
    }
    result[index] = sum / float(neighbourCount + 1);
}
