#version 450 core
#extension GL_GOOGLE_include_directive : require

// Finds the surface's shape at each site, and the atom that the site belongs to.
#include "common/compute.glsl"
#include "ink/field.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) buffer Sites { Site sites[]; };
layout(std430, binding = 1) writeonly buffer Shapes { Shape shapes[]; };
uniform int skySamples;

// Probes a spiral of directions, spread by their cosine, at distances of 2 to 24 spacings.
float opennessAt(Site site, vec3 normal, mat2x3 tangents) {
    float open = 0.0;
    vec2 start = vec2(chance(site.id), chance(site.id + 1u));
    for (int i = 0; i < skySamples; ++i) {
        float sine2 = 0.9 * (float(i) + 0.5) / float(skySamples);
        vec2 turn = fract(start + float(i) * vec2(0.618034, 0.414214));
        float angle = 6.283185 * turn.x;
        vec3 ray = tangents * vec2(cos(angle), sin(angle)) * sqrt(sine2) + normal * sqrt(1.0 - sine2);
        open += float(fieldAt(site.position + ray * (2.0 + 22.0 * turn.y * turn.y)).value < 0.0);
    }
    return open / float(skySamples);
}

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Site site = sites[index];
    FieldSample here = fieldAt(site.position);
    float slope = max(length(here.gradient), 1e-18);
    vec3 normal = -here.gradient / slope;
    mat2x3 tangents = tangentsOf(normal);
    mat2 bend = transpose(tangents) * here.hessian * tangents / -slope;
    float mean = 0.5 * (bend[0][0] + bend[1][1]);
    float side = mean < 0.0 ? -1.0 : 1.0;
    vec2 doubled = side * vec2(0.5 * (bend[0][0] - bend[1][1]), bend[0][1]);
    float spread = side * length(doubled);
    shapes[index] = Shape(site.position, mean + spread, normal, mean - spread,
                          tangents * halveAngle(doubled), opennessAt(site, normal, tangents));
    sites[index].atom = here.atom;
}
