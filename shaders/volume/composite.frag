#version 450 core
#extension GL_GOOGLE_include_directive : require

// The light that the slabs gathered, as the picture holds it.
#include "volume/transfer.glsl"

layout(binding = 14) uniform sampler2D gatheredLight;

layout(location = 0) out vec4 pixelColor;

void main() { pixelColor = pixelOf(texelFetch(gatheredLight, ivec2(gl_FragCoord.xy), 0)); }
