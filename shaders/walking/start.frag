#version 450 core
#extension GL_GOOGLE_include_directive : require

// Starts λ on the first sphere of influence, and ends it on the last (Müller and others 2007, 3.2.1).
#include "metaballs/rays_write.glsl"
#include "metaballs/survey.glsl"

uniform float stepScale; // The longest step, in radii of influence.

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Ray ray = rayThrough(gl_FragCoord.xy);
    Survey found = survey(ray, entriesAt(pixel), spanOf(ray, distanceAt(pixel)));
    float longest = stepScale * found.smallest;
    storeRay(vec4(found.first, found.state > 0.0 ? 0.5 * longest : found.state, found.last, longest));
}
