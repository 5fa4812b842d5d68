#version 450 core
#extension GL_GOOGLE_include_directive : require

// Copies light into a picture, or with the macro TO_LIGHT the other way.
#include "shading/picture.glsl"

layout(binding = 0) uniform sampler2D source;
uniform float weight;
layout(location = 0) out vec4 pixelColor;

void main() {
    vec4 value = texelFetch(source, ivec2(gl_FragCoord.xy), 0);
#ifdef TO_LIGHT
    pixelColor = lightFromPicture(value) * weight;
#else
    pixelColor = pictureFromLight(value * weight);
#endif
}
