#version 450 core
#extension GL_GOOGLE_include_directive : require

// The λ buffer, or which pixels are finished (figures 6 and 7).
#include "common/gbuffer_read.glsl"
#include "metaballs/rays.glsl"

uniform bool showLambda;
uniform vec2 range;

layout(location = 0) out vec4 pixelColor;

void main() {
    vec4 state = loadRay();
    float lambda = goesOn(state) ? state.x : distanceAt(ivec2(gl_FragCoord.xy));
    if (isBackground(lambda)) {
        discard;
    }
    float shade = 0.9 - 0.8 * clamp((lambda - range.x) / (range.y - range.x), 0.0, 1.0);
    vec3 progress = goesOn(state) ? vec3(0.84, 0.37, 0.0) : vec3(0.34, 0.71, 0.91);
    pixelColor = vec4(showLambda ? vec3(shade) : progress, 1.0);
}
