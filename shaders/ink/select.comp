#version 450 core
#extension GL_GOOGLE_include_directive : require

// Lists the sites that get a cone, and those from which a contour is traced.
#include "common/compute.glsl"
#include "ink/placement.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) buffer Counters { uint coneCount; uint startCount; };
layout(std430, binding = 1) writeonly buffer Cones { uint cones[]; };
layout(std430, binding = 2) writeonly buffer Starts { uint starts[]; };

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Shape shape = shapeAt(index);
    vec3 centre = viewFromDrawing(shape.position);
    vec3 sight = sightTo(centre) * mat3(view.viewFromWorld);
    float facing = -dot(shape.normal, sight);
    bool shows = mayShow(centre, 2.0);
    if (shows && facing > -0.02) {
        cones[atomicAdd(coneCount, 1u)] = index;
    }
    // The distance to the contour is the facing over its rate of change. A limit on that, not on
    // the facing, picks a band of one width whatever the curvature.
    vec2 heading = vec2(dot(sight, shape.direction), dot(sight, cross(shape.normal, shape.direction)));
    vec2 change = heading * vec2(shape.major, shape.minor);
    bool convex = dot(change, heading) > -0.05;
    if (shows && convex && abs(facing) < min(0.62 * length(change), 0.6)) {
        starts[atomicAdd(startCount, 1u)] = index;
    }
}
