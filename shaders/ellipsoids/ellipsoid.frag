#version 450 core
#extension GL_GOOGLE_include_directive : require

#include "common/gbuffer_write.glsl"
#include "common/sphere.glsl"

flat in vec3 centre;
flat in mat3 unitFromView;
flat in uvec2 rowAndColor;

void main() {
    // Starting beside the centre keeps small, far ellipsoids exact.
    Ray ray = rayThrough(gl_FragCoord.xy);
    float start = closestApproach(ray, centre).x;
    vec3 direction = unitFromView * ray.direction;
    Ray unitRay = Ray(unitFromView * (ray.origin + start * ray.direction - centre),
                      normalize(direction));

    vec2 approach = closestApproach(unitRay, vec3(0.0));
    float along = approach.x - sqrt(max(1.0 - approach.y, 0.0));
    float rayDistance = start + along / length(direction);
    if (approach.y > 1.0 || rayDistance <= 0.0) {
        discard;
    }
    vec3 normal = normalize((unitRay.origin + along * unitRay.direction) * unitFromView);
    writeSurface(rayDistance,
                 Surface(idOfRow(rowAndColor.x), normal, unpackColor(rowAndColor.y).rgb, 1.0));
}
