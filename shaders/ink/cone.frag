#version 450 core
#extension GL_GOOGLE_include_directive : require

// A cone's side follows the surface's curvature and falls away a little more, so that each pixel
// goes to the nearest site of the nearest surface.
#include "common/gbuffer.glsl"
#include "ink/placement.glsl"

layout(location = 0) in vec3 inView;
layout(location = 1) in vec2 inDisc;
layout(location = 2) flat in vec2 sag;
layout(location = 3) flat in uint atom;
layout(location = 0) out uint pixelAtom;

void main() {
    vec2 squares = inDisc * inDisc;
    if (squares.x + squares.y > 1.0) {
        discard;
    }
    gl_FragDepth = depthFromDistance(distanceFromEye(inView) + dot(sag + 0.03 * unit, squares));
    pixelAtom = atom;
}
