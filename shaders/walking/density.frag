#version 450 core
#extension GL_GOOGLE_include_directive : require

// Sums the density at the depths that the λ buffer asks for (3.2.2).
#include "glyphs/tile_lists.glsl"
#include "metaballs/chord.glsl"
#include "walking/lambda.glsl"

layout(location = 0) out vec4 densities;

void main() {
    vec4 state = loadRay();
    vec4 depths = depthsOf(state);
    Ray ray = rayThrough(gl_FragCoord.xy);
    ivec2 entries = entriesAt(ivec2(gl_FragCoord.xy));
    vec3 sums = vec3(0.0);
    float next = state.z;
    for (int entry = entries.x; goesOn(state) && entry < entries.y; ++entry) {
        Chord chord = chordOf(ray, glyphSphere(glyphOf(entry)));
        sums += densitiesAt(chord, depths).xyz;
        next = matters(chord, depths.w, next) ? chord.entry : next;
    }
    densities = vec4(sums, next);
}
