#version 450 core
#extension GL_GOOGLE_include_directive : require

// Copies the G-buffer's distances, at which the sprites' rays end.
#include "common/gbuffer_read.glsl"

layout(location = 0) out float end;

void main() { end = distanceAt(ivec2(gl_FragCoord.xy)); }
