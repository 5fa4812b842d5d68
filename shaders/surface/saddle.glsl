#ifndef SURFACE_SADDLE_GLSL
#define SURFACE_SADDLE_GLSL

// The inner side of the torus that the probe sweeps around two atoms. Mirrors SaddlePatch.
// All of that ring lies within the surface, so nothing trims it to its arc but its bounds.
#include "surface/patch.glsl"

struct Saddle {
    vec3 centre;
    float orbitRadius;
    vec3 axis;
    float widest;
    vec2 heights;
    uvec2 atoms;
};

Saddle saddleAt(int index) {
    vec4 orbit = uintBitsToFloat(texelFetch(patchShapes, 3 * index));
    vec4 axis = uintBitsToFloat(texelFetch(patchShapes, 3 * index + 1));
    uvec4 ends = texelFetch(patchShapes, 3 * index + 2);
    return Saddle(orbit.xyz, orbit.w, axis.xyz, axis.w, uintBitsToFloat(ends.xy), ends.zw);
}

// The first hit within the span. In place of a quartic, which single precision solves poorly, the
// ray goes to where it leaves the nearest probe, again and again. Probes are all solvent, so no
// step passes the surface; they touch it, so the steps converge as Newton's do; and the part of a
// spindle torus that cuts itself is never met.
float hitPatch(int index, Ray ray, vec2 span) {
    Saddle saddle = saddleAt(index);
    vec3 origin = ray.origin - saddle.centre;
    float height = dot(origin, saddle.axis);
    float climb = dot(ray.direction, saddle.axis);
    vec3 across = origin - height * saddle.axis;
    vec3 drift = ray.direction - climb * saddle.axis;

    // Between the circles of contact and within the wider, all is either probe or molecule.
    float slack = overlap * probeRadius;
    vec2 slab = (saddle.heights + vec2(-slack, slack) - height) / (abs(climb) < 1e-9 ? 1e-9 : climb);
    float drift2 = max(dot(drift, drift), 1e-12);
    float closest = -dot(across, drift) / drift2;
    vec3 gap = across + closest * drift;
    float gap2 = dot(gap, gap);
    float widest = min(saddle.widest + 8.0 * slack, saddle.orbitRadius);
    float halfChord = sqrt(max(widest * widest - gap2, 0.0) / drift2);
    float t = max(max(span.x, min(slab.x, slab.y)), closest - halfChord);
    float end = min(min(span.y, max(slab.x, slab.y)), closest + halfChord);

    const int maxSteps = 40;
    float tolerance = 1e-4 * probeRadius;
    float advance = miss;
    for (int steps = 0; t < end && advance > tolerance && steps < maxSteps; ++steps) {
        float past = t - closest;
        float radius = sqrt(max(gap2 + drift2 * past * past, 1e-12 * widest * widest));
        vec2 fromProbe = vec2(radius - saddle.orbitRadius, height + t * climb);
        float room = probeRadius * probeRadius - dot(fromProbe, fromProbe);
        float outward = fromProbe.x * drift2 * past / radius + fromProbe.y * climb;
        advance = sqrt(max(outward * outward + room, 0.0)) - outward;
        // A ray that starts within the molecule has met something else on its way here.
        t = room < 0.0 && steps == 0 ? miss : t + advance;
    }
    return t < end ? t : miss;
}

PatchPoint pointOn(int index, vec3 point) {
    Saddle saddle = saddleAt(index);
    point -= saddle.centre;
    float height = dot(point, saddle.axis);
    vec3 across = point - height * saddle.axis;
    float radius = max(length(across), 1e-6 * probeRadius);
    float inward = saddle.orbitRadius - radius;
    // The sines of the angles to the two contacts, as along a pit's edge.
    vec2 inwards = sqrt(max(probeRadius * probeRadius - saddle.heights * saddle.heights, 0.0));
    vec2 sines = (saddle.heights * inward - inwards * height) / (probeRadius * probeRadius);
    return PatchPoint(normalize(across * (inward / radius) - height * saddle.axis),
                      saddle.atoms.xyy, vec3(sines.y, -sines.x, 0.0));
}

#endif
