#version 450 core
#extension GL_GOOGLE_include_directive : require

// Puts sites on the edges that cross the surface. With the macro WARM, only where there are none.
#include "common/compute.glsl"
#include "ink/bins.glsl"
#include "ink/field.glsl"
#include "ink/sampling_grid.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) writeonly buffer Seeds { Site seeds[]; };
layout(std430, binding = 1) readonly buffer Edges { uint edges[]; };
uniform uint edgeCount;
uniform uint generation;

bool isTaken(vec3 point, vec3 normal) {
    bool taken = false;
    for (int row = 0; row < 9; ++row) {
        for (uvec2 range = sitesInRow(point, row); range.x < range.y; ++range.x) {
            Site other = siteAt(range.x);
            taken = taken || (distance(other.position, point) < 0.85 &&
                              dot(normal, unpackDirection(other.normal)) > -0.5);
        }
    }
    return taken;
}

void main() {
    uint index = invocationIndex();
    if (index >= edgeCount) {
        return;
    }
    uint edge = edges[index];
    int axis = int(edge >> 1 & 3u);
    ivec3 at = sampleOf(edge >> 3);
    vec3 along = sampleStep * vec3(equal(ivec3(axis), ivec3(0, 1, 2)));
    vec2 bracket = vec2(0.0, 1.0);
    float share = 0.5;
    vec3 normal = vec3(0.0);
    for (float moved = 1.0; moved > 0.03;) {
        FieldSample here = fieldAt(samplePosition(at) + share * along);
        normal = -here.gradient / max(length(here.gradient), 1e-18);
        bracket = (here.value > 0.0) == ((edge & 1u) == 1u) ? vec2(share, bracket.y) : vec2(bracket.x, share);
        float newton = share - here.value / dot(here.gradient, along);
        float next = newton > bracket.x && newton < bracket.y ? newton : 0.5 * (bracket.x + bracket.y);
        moved = abs(next - share);
        share = next;
    }

    // A tilted surface crosses more edges. Keeping each axis's share evens that out, which repulsion
    // alone would take hundreds of steps to do. The R2 sequence thins without leaving clumps.
    ivec2 across = axis == 0 ? at.yz : axis == 1 ? at.zx : at.xy;
    uint id = scramble(edge ^ scramble(generation));
    float draw = fract(dot(vec2(across), vec2(0.7548777, 0.5698403)) + 0.37 * float(axis) + 0.618 * float(generation % 89u));
    bool kept = draw < abs(normal[axis]);
    vec3 point = samplePosition(at) + share * along;
#ifdef WARM
    kept = kept && !isTaken(point, normal);
#endif
    seeds[siteCount + index] = Site(point, kept ? packDirection(normal) : 0u, id, newSite, uvec2(0u));
}
