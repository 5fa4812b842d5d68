#version 450 core
#extension GL_GOOGLE_include_directive : require

// Shows a panel whose rows go from the top down.
layout(binding = 0) uniform sampler2D panel;
uniform ivec2 topLeft;
layout(location = 0) out vec4 pixelColor;

void main() {
    pixelColor = texelFetch(panel, (ivec2(gl_FragCoord.xy) - topLeft) * ivec2(1, -1), 0);
}
