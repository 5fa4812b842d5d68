#version 450 core
#extension GL_GOOGLE_include_directive : require

// Puts a surface's cones into the G-buffer, and covers what lies behind them with paper.
#include "common/gbuffer.glsl"

layout(binding = 9) uniform usamplerBuffer atomRows;
layout(binding = 12) uniform usampler2D coneDistances;
layout(binding = 13) uniform usampler2D coneAtoms;
layout(binding = 14) uniform usamplerBuffer rowColors;
uniform float wash; // How much of the particles' colours tints the paper.
uniform uint atomCount;
uniform vec3 color;

layout(location = 0) out uvec4 packedSurface;
layout(location = 1) out vec4 pixelColor;

void main() {
    float depth = depthFromDistance(uintBitsToFloat(texelFetch(coneDistances, ivec2(gl_FragCoord.xy), 0).x));
    if (depth >= 1.0) {
        discard;
    }
    uint atom = texelFetch(coneAtoms, ivec2(gl_FragCoord.xy), 0).x;
    uint id = noParticle;
    vec3 fill = color;
    if (atom < atomCount) {
        uint row = texelFetch(atomRows, int(atom)).x;
        id = idOfRow(row);
        if (wash > 0.0) {
            fill = mix(color, unpackColor(texelFetch(rowColors, int(row)).x).rgb, wash);
        }
    }
    gl_FragDepth = depth;
    packedSurface = packSurface(Surface(id, vec3(0.0, 0.0, -1.0), fill, 1.0));
    pixelColor = vec4(fill, 1.0);
}
