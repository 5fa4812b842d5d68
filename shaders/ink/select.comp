#version 450 core
#extension GL_GOOGLE_include_directive : require

// Finds each site's tone, and lists the sites that get a cone and those from which a contour is traced.
#include "common/lighting.glsl"
#include "ink/cones.glsl"
#include "ink/counters.glsl"
#include "ink/sites.glsl"

layout(binding = 9) uniform samplerBuffer forms; // The softened normal and openness.
layout(std430, binding = 1) writeonly buffer Cones { uint cones[]; };
layout(std430, binding = 2) writeonly buffer Starts { uint starts[]; };
layout(std430, binding = 3) writeonly buffer Tones { float tones[]; };
uniform float brightness;
uniform float contrast;
uniform float occlusion;
uniform bool lightInk;
uniform bool ofAtoms;

float toneAt(vec4 form, vec3 normal) {
    vec3 softened = turnToView(normalize(0.25 * normal + form.xyz));
    float light = clamp((dot(softened, lights.keyDirection) + 0.25) / 1.2, 0.0, 1.0);
    light *= max(1.0 - occlusion * (1.0 - form.w), 0.0);
    light = clamp((light - 0.5) * contrast + 0.5 + brightness, 0.0, 1.0);
    return lightInk ? light : 1.0 - light;
}

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Shape shape = shapeAt(index);
    vec3 centre = viewFromDrawing(shape.position);
    vec3 sight = sightTo(centre) * mat3(view.viewFromWorld);
    float facing = -dot(shape.normal, sight);
    vec4 form = texelFetch(forms, int(index));
    bool shows = mayShow(centre, 2.0);
    tones[index] = shows && facing > 0.0 ? toneAt(form, shape.normal) : -1.0;
    if (shows && facing > 0.0) {
        noteArea(areaOf(boxOf(coneOf(shape))));
        cones[atomicAdd(coneCount, 1u)] = index;
    }
    // The distance to the contour is the facing over its rate of change. A limit on that, not on
    // the facing, picks a band of one width whatever the curvature.
    vec2 heading = vec2(dot(sight, shape.direction), dot(sight, cross(shape.normal, shape.direction)));
    vec2 change = heading * vec2(shape.major, shape.minor);
    bool convex = dot(change, heading) > -0.05;
    // The grain of a flat face, such as a crystal's atoms, would turn it black at a slant.
    bool grain = ofAtoms && dot(change, heading) > 0.08 && length(form.xyz) > 0.88 && -dot(form.xyz, sight) > 0.12;
    if (shows && convex && !grain && abs(facing) < min(0.62 * length(change), 0.6)) {
        starts[atomicAdd(startCount, 1u)] = index;
    }
}
