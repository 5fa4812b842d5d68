#version 450 core
#extension GL_GOOGLE_include_directive : require

// Takes each ray to its first crossing (step 1 in figure 4 of Kanamori and others 2008).
#include "metaballs/rays_write.glsl"
#include "metaballs/survey.glsl"
#include "peeling/id_list.glsl"

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Ray ray = rayThrough(gl_FragCoord.xy);
    Survey found = survey(ray, entriesAt(pixel), spanOf(ray, distanceAt(pixel)));
    // The key -1 has peel.frag fill the list, which must agree with its own rounding.
    storeRay(vec4(found.first, found.state, -1.0, 0.0));
    storeList(emptyList());
}
