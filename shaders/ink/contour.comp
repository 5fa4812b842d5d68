#version 450 core
#extension GL_GOOGLE_include_directive : require

// Traces a short piece of contour each way from the sites that lie near one. Every piece lies on the
// same curve, where the field and its slope along the line of sight are both zero, so they join up.
#include "common/compute.glsl"
#include "ink/field.glsl"
#include "ink/pen.glsl"
#include "ink/shapes.glsl"

layout(binding = 10) uniform usamplerBuffer starts;
uniform int approachSteps;
uniform int traceSteps; // Each way.
uniform float stride;

struct ContourPoint {
    vec3 position;
    vec3 tangent;
    vec3 normal;
    float error; // The length of the step that led here.
    bool convex; // Where it is not, the contour runs inside what it outlines.
};

// One of Newton's steps for both conditions.
ContourPoint approach(vec3 point) {
    FieldSample here = fieldAt(point);
    float scale = 1.0 / max(length(here.gradient), 1e-18);
    vec3 sight = sightTo(viewFromDrawing(point)) * mat3(view.viewFromWorld);
    vec3 inward = here.gradient * scale;
    vec3 change = here.hessian * sight * scale;
    vec3 tangent = cross(inward, change);
    float size2 = max(dot(tangent, tangent), 1e-12);
    vec3 move = (here.value * scale * cross(tangent, change) + dot(inward, sight) * cross(inward, tangent)) / size2;
    float error = length(move);
    return ContourPoint(point + move * min(1.0, 0.8 / max(error, 1e-9)), tangent * inversesqrt(size2), -inward,
                        size2 > 1e-12 ? error : 1e9, dot(change, sight) < 0.0);
}

void main() {
    uint item = invocationIndex();
    if (item >= itemCount) {
        return;
    }
    ContourPoint last = ContourPoint(shapeAt(texelFetch(starts, int(item)).x).position, vec3(0.0), vec3(0.0), 0.0, true);
    ContourPoint middle = last;
    // One loop, so that the field's code is compiled once.
    for (int i = -approachSteps; i < 2 * traceSteps; ++i) {
        middle = i == 0 ? last : middle;
        last = i == traceSteps ? middle : last;
        float advance = i < 0 ? 0.0 : i < traceSteps ? stride : -stride;
        ContourPoint next = approach(last.position + advance * last.tangent);
        vec3 from = viewFromDrawing(last.position);
        Mark mark = markBetween(from, viewFromDrawing(next.position), pen * vec2(last.convex, next.convex));
        vec2 outward = turnToView(last.normal + next.normal).xy;
        mark.nudge = outward / max(length(outward), 1e-6) * (0.7 + 0.15 * pixelsAcross(unit, from.z));
        put(mark, i >= 0 && max(last.error, next.error) < 0.6 * stride + 0.1 && (last.convex || next.convex));
        last = next;
    }
}
