#version 450 core
#extension GL_GOOGLE_include_directive : require

// One step of redistribution (van Pelt and others 2008, algorithm 2). Two sites at a distance r
// have the energy (1 - r / reach)^3, where the reach is the bins' size.
#include "common/compute.glsl"
#include "ink/bins.glsl"
#include "ink/field.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) writeonly buffer Moved { Site moved[]; };
layout(std430, binding = 1) buffer Energies { uint energies[]; }; // Whole numbers add up in any order.
uniform uint energySlots;
uniform float energyScale;
uniform float crowded; // Of two old sites closer than this, one goes.

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Site site = siteAt(index);
    vec3 normal = unpackDirection(site.normal);
    vec3 force = vec3(0.0);
    float stiffness = 0.0;
    float energy = 0.0;
    float leastGap = site.atom == newSite ? 1e-4 : crowded;
    bool spare = false;
    for (int row = 0; row < 9; ++row) {
        for (uvec2 range = sitesInRow(site.position, row); range.x < range.y; ++range.x) {
            Site other = siteAt(range.x);
            vec3 away = site.position - other.position;
            float gap = length(away);
            // The far side of a thin sheet or slit is no neighbour.
            bool near = range.x != index && dot(normal, unpackDirection(other.normal)) > -0.5;
            float overlap = near ? max(1.0 - gap / binSize, 0.0) : 0.0;
            force += away * (overlap * overlap / max(gap, 1e-6));
            stiffness += overlap;
            energy += overlap * overlap * overlap;
            spare = spare || (near && gap < leastGap && range.x < index);
        }
    }
    // The step that would end the force if the neighbours stayed, in the tangent plane (equation 1).
    vec3 move = (force - normal * dot(normal, force)) * (binSize / (stiffness + 0.2));
    site.position += move * min(1.0, 0.4 / max(length(move), 1e-6));
    bool lost = project(site.position, normal, 3, 0.08) > 1.0;
    site.normal = spare || lost ? 0u : packDirection(normal);
    moved[index] = site;
    atomicAdd(energies[groupIndex() % energySlots], uint(min(energy, 8.0) * energyScale));
}
