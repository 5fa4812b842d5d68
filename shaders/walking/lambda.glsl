#ifndef WALKING_LAMBDA_GLSL
#define WALKING_LAMBDA_GLSL

// The λ buffer holds λ, which is outside the surface; the step to the next depths; the greatest λ;
// and the longest step. The density buffer holds the density at the next DEPTHS depths, and in its
// last channel where the field goes on after them.
#include "metaballs/rays.glsl"

#ifndef DEPTHS
#define DEPTHS 3
#endif

vec4 depthsOf(vec4 state) { return min(state.x + state.y * vec4(1.0, 2.0, 3.0, DEPTHS), state.z); }

#endif
