#version 450 core
#extension GL_GOOGLE_include_directive : require

// The direction of the hatches at each site (van Pelt and others 2008, section 4.2). START weights
// each major curvature direction by its reliability; SMOOTH averages over the neighbours, which
// leaves the trace reliability as the length; BLEND makes up the rest with the fixed direction.
#include "common/compute.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(binding = 9) uniform samplerBuffer guides;
layout(std430, binding = 0) writeonly buffer Result { vec4 result[]; };
uniform vec3 fixedDirection;
uniform float trust; // In the curvature: 1 or 0.

// 1 on a cylinder; 0 on a plane, a sphere or an even saddle, which have no main direction.
float reliability(Shape shape) {
    const float flatBelow = 2e-3;
    float shapeIndex = 0.63662 * atan(abs(shape.major + shape.minor), abs(shape.major - shape.minor) + 1e-12);
    return abs(shape.major) < flatBelow ? 0.0 : 1.0 - abs(2.0 * (shapeIndex - 0.5));
}

vec2 doubleAngle(vec2 v) { return vec2(v.x * v.x - v.y * v.y, 2.0 * v.x * v.y) / max(length(v), 1e-12); }

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Shape shape = shapeAt(index);
#ifdef START
    result[index] = vec4(shape.direction * reliability(shape), 0.0);
#else
    mat2x3 tangents = tangentsOf(shape.normal);
    vec2 sum = doubleAngle(texelFetch(guides, int(index)).xyz * tangents);
#ifdef SMOOTH
    for (int which = 0; which < neighbourCount; ++which) {
        sum += doubleAngle(texelFetch(guides, int(neighbourOf(index, which))).xyz * tangents);
    }
    sum /= float(neighbourCount + 1);
#else
    // Sharpened, so that a fair reliability is not bent towards the fixed direction.
    float weight = trust * smoothstep(0.15, 0.55, length(sum));
    sum = mix(doubleAngle(fixedDirection * tangents), sum / max(length(sum), 1e-12), weight);
#endif
    result[index] = vec4(tangents * halveAngle(sum) * max(length(sum), 1e-6), 0.0);
#endif
}
