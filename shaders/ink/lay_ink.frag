#version 450 core
#extension GL_GOOGLE_include_directive : require

layout(binding = 9) uniform usampler2D coverage;
uniform vec3 color;

layout(location = 0) out vec4 pixelColor;

void main() {
    pixelColor = vec4(color, 1.0) * uintBitsToFloat(texelFetch(coverage, ivec2(gl_FragCoord.xy), 0).x);
}
