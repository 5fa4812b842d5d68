#ifndef METABALLS_CUT_GLSL
#define METABALLS_CUT_GLSL

// With the macro CUT, only the part of a ray that lies in the periodic cell counts. Mirrors CellCut.
#include "common/gbuffer.glsl"
#include "common/view.glsl"

// The part of a ray in a box, and the gradient of the coordinate whose face it enters by.
struct Span {
    float start;
    float end;
    vec3 face;
};

// Keeps the part in which the coordinate dot(row, vec4(point, 1)) is between 0 and 1.
void narrowSpan(inout Span span, Ray ray, vec4 row) {
    float at = dot(row, vec4(ray.origin, 1.0));
    float rate = dot(row.xyz, ray.direction);
    rate = abs(rate) < 1e-20 ? 1e-20 : rate;
    vec2 faces = (vec2(0.0, 1.0) - at) / rate;
    float start = min(faces.x, faces.y);
    span.face = start > span.start ? row.xyz : span.face;
    span.start = max(span.start, start);
    span.end = min(span.end, max(faces.x, faces.y));
}

#ifdef CUT
const bool isCut = true;
uniform vec4 cellA, cellB, cellC;
#else
const bool isCut = false;
#endif

// From the eye to the end, within the cell.
Span spanOf(Ray ray, float end) {
    Span span = Span(0.0, end, vec3(0.0, 0.0, 1.0));
#ifdef CUT
    narrowSpan(span, ray, cellA);
    narrowSpan(span, ray, cellB);
    narrowSpan(span, ray, cellC);
#endif
    return span;
}

// Where a ray is inside the surface as it enters the cell, the cell's face closes the surface.
// Passes may round the start of the span differently.
Surface capped(Surface surface, Ray ray, Span span, float t) {
    if (span.start > 0.0 && t <= span.start * 1.000002) {
        surface.normal = normalize(dot(span.face, ray.direction) > 0.0 ? -span.face : span.face);
        surface.confidence = 1.0;
    }
    return surface;
}

#endif
