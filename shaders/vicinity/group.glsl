#ifndef VICINITY_GROUP_GLSL
#define VICINITY_GROUP_GLSL

// The field of a sprite's group, which is the whole field within the sprite's own sphere.
#include "metaballs/chord.glsl"
#include "metaballs/cut.glsl"
#include "vicinity/table.glsl"

layout(location = 0) flat in vec4 ownSphere; // In view space.
layout(location = 1) flat in vec3 ownCentre; // In the world.
layout(location = 2) flat in ivec2 group;

// The table does not depend on the view, so points go to it: with the world's axes, and from the
// sprite's centre.
vec3 turnedToWorld(vec3 direction) { return direction * mat3(view.viewFromWorld); }
vec3 localPoint(Ray ray, float t) { return turnedToWorld(ray.origin + t * ray.direction - ownSphere.xyz); }

int placeOf(int member) { return texelFetch(groupMembers, member).x; }
vec4 localSphere(int place) { return texelFetch(tableSpheres, place) - vec4(ownCentre, 0.0); }

// As a multiple of the level.
float densityAt(vec3 point) {
    float sum = 0.0;
    for (int member = group.x; member < group.y; ++member) {
        vec4 sphere = localSphere(placeOf(member));
        vec3 offset = point - sphere.xyz;
        sum += kernel(max(1.0 - dot(offset, offset) / (sphere.w * sphere.w), 0.0));
    }
    return sum / fieldLevel;
}

#endif
