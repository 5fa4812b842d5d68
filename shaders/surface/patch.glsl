#ifndef SURFACE_PATCH_GLSL
#define SURFACE_PATCH_GLSL

// Patches are stored along the world's axes, from the centre of their bounding sphere. Rays are
// brought there, so a patch is as exact far from the eye or the origin as near them.
#include "common/view.glsl"

layout(binding = 8) uniform usamplerBuffer patchShapes;
uniform float probeRadius;

// Patches reach this far over their edges, in probe radii, so that rounding opens no cracks.
const float overlap = 3e-4;
const float miss = 1e30;

// The surface at a hit, and how much of it belongs to each of up to three atoms.
struct PatchPoint {
    vec3 normal;
    uvec3 atoms;
    vec3 shares;
};

#endif
