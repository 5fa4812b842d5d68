#version 450 core
#extension GL_GOOGLE_include_directive : require

// One quad for each run of the tiles that RayTiles has selected.
#include "metaballs/quad.glsl"

layout(binding = 11) uniform isamplerBuffer selectedRuns;

void main() { gl_Position = clipFromPixel(cornerOf(vec4(texelFetch(selectedRuns, quadIndex())))); }
