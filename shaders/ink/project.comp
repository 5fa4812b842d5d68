#version 450 core
#extension GL_GOOGLE_include_directive : require

// Brings each site onto the surface, and drops those that do not get there. With the macro CARRY it
// first moves with its atom.
#include "common/compute.glsl"
#include "ink/field.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) writeonly buffer Moved { Site moved[]; };
layout(binding = 9) uniform samplerBuffer atomShifts; // In the file's units.
uniform uint shiftCount;
uniform vec3 originShift;
uniform float farthest;

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Site site = siteAt(index);
#ifdef CARRY
    vec3 shift = site.atom < shiftCount ? texelFetch(atomShifts, int(site.atom)).xyz : vec3(0.0);
    site.position += (shift - originShift) / spacing;
#endif
    vec3 start = site.position;
    vec3 normal;
    const float tolerance = 1e-3;
    bool arrived = project(site.position, normal, 8, tolerance) <= tolerance && dot(normal, normal) > 0.5;
    bool kept = site.normal != 0u && arrived && distance(start, site.position) < farthest;
    site.normal = kept ? packDirection(normal) : 0u;
    moved[index] = site;
}
