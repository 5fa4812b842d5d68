#ifndef SURFACE_PIT_GLSL
#define SURFACE_PIT_GLSL

// The concave triangle under a probe that rests on three atoms. Mirrors PitPatch.
#include "surface/patch.glsl"

layout(binding = 9) uniform samplerBuffer pitCuts;

struct Pit {
    vec3 centre;
    int firstCut;
    mat3 sides;
    uvec3 atoms;
};

Pit pitAt(int index) {
    uvec4 probe = texelFetch(patchShapes, 4 * index);
    uvec4 a = texelFetch(patchShapes, 4 * index + 1);
    uvec4 b = texelFetch(patchShapes, 4 * index + 2);
    uvec4 c = texelFetch(patchShapes, 4 * index + 3);
    return Pit(uintBitsToFloat(probe.xyz), int(probe.w),
               mat3(uintBitsToFloat(a.xyz), uintBitsToFloat(b.xyz), uintBitsToFloat(c.xyz)),
               uvec3(a.w, b.w, c.w));
}

// Where the ray leaves the probe, if that is within the span, the triangle and no other probe.
float hitPatch(int index, Ray ray, vec2 span) {
    Pit pit = pitAt(index);
    vec3 origin = ray.origin - pit.centre;
    float closest = -dot(origin, ray.direction);
    vec3 gap = origin + closest * ray.direction;
    float halfChord2 = probeRadius * probeRadius - dot(gap, gap);
    float t = closest + sqrt(max(halfChord2, 0.0));
    vec3 direction = (origin + t * ray.direction) / probeRadius;
    bool hit = halfChord2 > 0.0 && t > span.x && t < span.y &&
               all(greaterThan(direction * pit.sides, vec3(-overlap)));
    // Cut 0 stands for none. The one that ends a list takes nothing away.
    for (int next = pit.firstCut; hit && next > 0;) {
        vec4 cut = texelFetch(pitCuts, next);
        hit = dot(direction, cut.xyz) < cut.w + overlap;
        next = cut.w > 1.0 ? 0 : next + 1;
    }
    return hit ? t : miss;
}

PatchPoint pointOn(int index, vec3 point) {
    Pit pit = pitAt(index);
    vec3 direction = normalize(point - pit.centre);
    // The direction as a sum of those to the three contacts, but for a common factor.
    mat3 n = pit.sides;
    vec3 scales = vec3(length(cross(n[1], n[2])), length(cross(n[2], n[0])), length(cross(n[0], n[1])));
    return PatchPoint(-direction, pit.atoms, direction * n * scales);
}

#endif
