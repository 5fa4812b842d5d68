#version 450 core
#extension GL_GOOGLE_include_directive : require

// Marks that give tone: with the macro HATCHES the pieces of hatches, else stipples.
#include "ink/pen.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"
#include "ink/tone.glsl"

layout(binding = 9) uniform samplerBuffer points;
layout(binding = 10) uniform usamplerBuffer items; // Pairs of points, or sites.
uniform float weight; // Scales the ink that a tone gets.
uniform float gap;
uniform float broadest; // Of a hatch, in pixels. A close-up gets lighter, not a brush for a pen.

float hatchWidth(uint entry, vec3 point, vec3 along) {
    bool crossing = entry >= siteCount;
    uint index = crossing ? entry - siteCount : entry;
    vec3 normal = turnToView(shapeAt(index).normal);
    float cover = hatchCover(toneOf(index), crossing);
    // Where the surface turns away, the lines close up.
    vec3 sight = sightTo(point);
    float facing = -dot(normal, sight);
    float squeeze = clamp(facing / max(length(cross(along, sight)), 0.05), 0.0, 1.0);
    return weight * cover * min(pixelsAcross(gap * unit, point.z), broadest / 0.36) * sqrt(squeeze);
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
    float least = 0.04 * min(pixelsAcross(unit, from.z), 2.0 * broadest);
    put(markBetween(from, to, widths), mayShow(from, 2.5) && widths.x + widths.y > least);
#else
    uint index = texelFetch(items, int(item)).x;
    Shape shape = shapeAt(index);
    vec3 centre = viewFromDrawing(shape.position);
    vec3 normal = turnToView(shape.normal);
    float tone = toneOf(index);
    float facing = max(-dot(normal, sightTo(centre)), 0.0);
    // A pen has a least dot, so light tones get fewer dots, each site at a tone of its own.
    float fade = smoothstep(0.0, 0.06, tone - 0.1 - 0.36 * chance(siteAt(index).id + 3u));
    float cover = weight * fade * (0.07 + 0.4 * tone * tone) * sqrt(facing);
    float width = 1.05 * sqrt(cover) * min(pixelsAcross(unit, centre.z), 3.0 * broadest);
    put(markBetween(centre, centre, vec2(width)), cover > 0.004);
#endif
}
