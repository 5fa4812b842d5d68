#version 450 core
#extension GL_GOOGLE_include_directive : require

// Views of the renderer's insides. Macros: PYRAMID, NORMALS.
#include "common/gbuffer_read.glsl"
#include "glyphs/pyramid.glsl"

uniform int level;
uniform vec2 range; // The distances that are drawn white and black.
layout(location = 0) out vec4 pixelColor;

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
#ifdef PYRAMID
    float farthest = farthestIn(pixel >> (tileShift + level), level);
    float shade = 1.0 - clamp((farthest - range.x) / (range.y - range.x), 0.0, 1.0);
    pixelColor = vec4(isBackground(farthest) ? vec3(0.1, 0.2, 0.45) : vec3(shade), 1.0);
#else
    vec3 normal = surfaceAt(pixel).normal * vec3(1.0, 1.0, -1.0);
    pixelColor = vec4(isBackground(distanceAt(pixel)) ? vec3(0.0) : 0.5 + 0.5 * normal, 1.0);
#endif
}
