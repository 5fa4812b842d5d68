#version 450 core
#extension GL_GOOGLE_include_directive : require

// Adds a kernel to four slices. Macros: COLORS; SURFACE leaves out what lies behind the ray's end.
#include "metaballs/chord.glsl"
#include "sliced/slab.glsl"

layout(location = 0) flat in vec4 sphere;
layout(location = 1) flat in vec3 color;

layout(location = 0) out vec4 densities;
#ifdef COLORS
layout(location = 1) out vec4 weightedColor;
#endif

void main() {
    Chord chord = chordOf(rayThrough(gl_FragCoord.xy), sphere);
    densities = densitiesAt(chord, sliceDistances());
#ifdef SURFACE
    densities = chord.entry < loadRay().x ? densities : vec4(0.0);
#endif
#ifdef COLORS
    weightedColor = vec4(color * color, 1.0) * dot(densities, vec4(1.0));
#endif
}
