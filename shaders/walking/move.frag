#version 450 core
#extension GL_GOOGLE_include_directive : require

// Moves λ by the oracle of 3.2.3. A depth that was found inside the surface becomes the greatest λ,
// so the steps cannot swing about a steep surface for ever.
#include "metaballs/rays_write.glsl"
#include "walking/lambda.glsl"

layout(binding = 9) uniform sampler2D densityBuffer;
uniform float tolerance;
uniform bool skipEmpty;

// Both in longest steps. The least step takes a ray past a near miss.
float stepForward(float density) { return max(1.0 - density * density, 0.02); }
float stepBack(float density) { return 0.5 * (density - 1.0); }

vec4 moved(vec4 state) {
    vec4 depths = depthsOf(state);
    vec4 densities = textureLod(densityBuffer, ownTexel(), 0.0);
    float longest = state.w;
    float resolution = 4e-7 * depths.w; // Of floats.

    // The first depth that reaches the surface, or else the last, and the one before it.
    float outside = state.x;
    float depth = depths.x;
    float density = densities.x;
    for (int i = 1; i < DEPTHS; ++i) {
        bool onward = density < 1.0 - tolerance;
        outside = onward ? depth : outside;
        depth = onward ? depths[i] : depth;
        density = onward ? densities[i] : density;
    }

    if (density < 1.0 - tolerance) {
        float lambda = skipEmpty ? max(depth, densities.w) : depth;
        // Later depths of a pass are taken blind, so those steps are shorter.
        float step = max(longest * stepForward(density) * (DEPTHS > 1 ? 0.5 : 1.0), resolution);
        return vec4(lambda, depth < state.z ? step : rayMissed, state.zw);
    }
    float gap = depth - outside;
    if (density <= 1.0 + tolerance || gap <= 4.0 * resolution) {
        return vec4(depth, rayHit, state.zw);
    }
    float guess = clamp(gap - longest * stepBack(density), 0.2 * gap, 0.9 * gap);
    return vec4(outside, guess / float(DEPTHS), depth, longest);
}

void main() {
    vec4 state = loadRay();
    if (!goesOn(state)) {
        discard;
    }
    storeRay(moved(state));
}
