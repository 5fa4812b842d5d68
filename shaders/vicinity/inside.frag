#version 450 core
#extension GL_GOOGLE_include_directive : require

// Ends the rays that start inside the surface at once, so that the spheres stay in view.
#include "vicinity/group.glsl"

layout(location = 0) out float end;

void main() {
    Ray ray = rayThrough(gl_FragCoord.xy);
    if (spanOf(ray, farDistance).start > 0.0 || densityAt(localPoint(ray, 0.0)) < 1.0) {
        discard;
    }
    end = 0.0;
}
