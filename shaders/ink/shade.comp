#version 450 core
#extension GL_GOOGLE_include_directive : require

// Marks that give tone: with the macro HATCHES the pieces of hatches, else stipples.
#include "common/compute.glsl"
#include "common/lighting.glsl"
#include "ink/pen.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(binding = 9) uniform samplerBuffer points;
layout(binding = 10) uniform usamplerBuffer items; // Pairs of points, or sites.
layout(binding = 11) uniform samplerBuffer openness;
uniform uint itemCount;
uniform float brightness;
uniform float contrast;
uniform float occlusion;
uniform bool lightInk;
uniform float weight; // Scales the ink that a tone gets.
uniform float gap;

// From 0 for bare paper to 1 for the most ink.
float toneAt(uint index, vec3 normal) {
    float light = clamp((dot(normal, lights.keyDirection) + 0.35) / 1.35, 0.0, 1.0);
    light *= max(1.0 - occlusion * (1.0 - texelFetch(openness, int(index)).x), 0.0);
    light = clamp((light - 0.5) * contrast + 0.5 + brightness, 0.0, 1.0);
    return lightInk ? light : 1.0 - light;
}

// Three tones: no hatches, one layer, and both. Lines swell from nothing, so that none pops up.
float hatchWidth(uint entry, vec3 point, vec3 along) {
    bool crossing = entry >= siteCount;
    uint index = crossing ? entry - siteCount : entry;
    vec3 normal = turnToView(shapeAt(index).normal);
    float tone = toneAt(index, normal);
    float cover = crossing ? 0.17 * smoothstep(0.58, 0.72, tone)
                           : smoothstep(0.24, 0.38, tone) * (0.08 + 0.19 * tone);
    // Where the surface turns away, the lines close up.
    vec3 sight = sightTo(point);
    float facing = -dot(normal, sight);
    float squeeze = clamp(facing / max(length(cross(along, sight)), 0.05), 0.0, 1.0);
    return weight * cover * pixelsAcross(gap * unit, point.z) * sqrt(squeeze);
}

void main() {
    uint item = invocationIndex();
    if (item >= itemCount) {
        return;
    }
#ifdef HATCHES
    uvec2 pair = texelFetch(items, int(item)).xy;
    vec3 from = viewFromDrawing(texelFetch(points, int(pair.x)).xyz);
    vec3 to = viewFromDrawing(texelFetch(points, int(pair.y)).xyz);
    vec3 along = (to - from) / max(distance(from, to), 1e-6 * unit);
    vec2 widths = vec2(hatchWidth(pair.x, from, along), hatchWidth(pair.y, to, along));
    float least = 0.04 * pixelsAcross(unit, from.z);
    put(markBetween(from, to, widths), mayShow(from, 2.5) && widths.x + widths.y > least);
#else
    uint index = texelFetch(items, int(item)).x;
    Shape shape = shapeAt(index);
    vec3 centre = viewFromDrawing(shape.position);
    vec3 normal = turnToView(shape.normal);
    float tone = toneAt(index, normal);
    float facing = max(-dot(normal, sightTo(centre)), 0.0);
    // A pen has a least dot, so light tones get fewer dots, each site at a tone of its own.
    float fade = smoothstep(0.0, 0.06, tone - 0.1 - 0.36 * chance(siteAt(index).id + 3u));
    float cover = weight * fade * (0.07 + 0.4 * tone * tone) * sqrt(facing);
    float width = 1.05 * sqrt(cover) * pixelsAcross(unit, centre.z);
    put(markBetween(centre, centre, vec2(width)), cover > 0.004);
#endif
}
