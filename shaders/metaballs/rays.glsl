#ifndef METABALLS_RAYS_GLSL
#define METABALLS_RAYS_GLSL

// The state of each pixel's ray between the passes of a method. Mirrors RayTiles.
// x is a distance from the eye. y is positive while the ray goes on, and then one of the two
// constants. The rest is the method's.
#include "common/view.glsl"

layout(binding = 8) uniform sampler2D rayStates;

const float rayHit = 0.0;
const float rayMissed = -1.0;

// Of a texture as large as the targets. llvmpipe samples faster than it fetches.
vec2 ownTexel() { return gl_FragCoord.xy * (1.0 / vec2(view.size)); }

vec4 loadRay() { return textureLod(rayStates, ownTexel(), 0.0); }
bool goesOn(vec4 state) { return state.y > 0.0; }

#endif
