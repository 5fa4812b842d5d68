#version 450 core
#extension GL_GOOGLE_include_directive : require

// Lines up the sites' strokes into long, evenly spaced hatches. Each site holds, for each layer, the
// nearest point of the nearest hatch. START finds the direction across the hatches; ALIGN moves each
// point to where the neighbours' hatches would pass, spreading from a few sites; LINK finds the next
// point each way; and JOIN lists the pairs that chose each other.
#include "common/compute.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(binding = 9) uniform samplerBuffer points; // With w = 1 where it is settled, else 0.
layout(binding = 10) uniform samplerBuffer acrosses;
layout(binding = 11) uniform samplerBuffer guides;
layout(std430, binding = 0) writeonly buffer Points { vec4 newPoints[]; };
layout(std430, binding = 1) writeonly buffer Acrosses { vec4 newAcrosses[]; };
layout(std430, binding = 2) buffer Links { uvec2 links[]; };
layout(std430, binding = 3) writeonly buffer Segments { uvec2 segments[]; };
layout(std430, binding = 4) buffer Counter { uint segmentCount; };
layout(std430, binding = 5) buffer Sites { Site sites[]; };
uniform uint layers;
uniform float gap;
uniform float crossAngle;
uniform float seedShare; // Of the unsettled sites, those that start a hatch of their own.
uniform bool warm;

const uint noLink = 0xffffffffu;

// Halfway between mine and another's, which may point the other way.
vec3 commonAcross(vec3 mine, vec3 other) { return normalize(mine + (dot(mine, other) < 0.0 ? -other : other)); }

void start(uint entry, uint index, uint layer, Shape shape) {
    vec3 along = normalize(texelFetch(guides, int(index)).xyz);
    float angle = float(layer) * crossAngle;
    vec3 across = cos(angle) * cross(shape.normal, along) - sin(angle) * along;
    uvec2 known = siteAt(index).toHatches;
    vec4 offset = unpackSnorm4x8(warm ? (layer == 0u ? known.x : known.y) : 0u);
    newAcrosses[entry] = vec4(across, 0.0);
    newPoints[entry] = vec4(shape.position + across * dot(across, offset.xyz) * gap, offset.w);
}

void align(uint entry, uint index, Shape shape) {
    vec3 across = texelFetch(acrosses, int(entry)).xyz;
    float frequency = 6.283185 / gap;
    vec2 sum = vec2(0.0);
    for (int which = -1; which < 7; ++which) {
        int other = int(entry - index + (which < 0 ? index : neighbourOf(index, which)));
        vec4 point = texelFetch(points, other);
        float phase = frequency * dot(commonAcross(across, texelFetch(acrosses, other).xyz), point.xyz - shape.position);
        sum += point.w * vec2(cos(phase), sin(phase));
    }
    bool reached = sum != vec2(0.0);
    float offset = reached ? atan(sum.y, sum.x) / frequency : 0.0;
    newPoints[entry] = vec4(shape.position + across * offset, reached || chance(siteAt(index).id + 2u) < seedShare);
}

void link(uint entry, uint index, uint layer, Shape shape) {
    vec3 across = texelFetch(acrosses, int(entry)).xyz;
    vec3 here = texelFetch(points, int(entry)).xyz;
    uvec2 best = uvec2(noLink);
    vec2 nearest = vec2(2.0);
    for (int which = 0; which < neighbourCount; ++which) {
        uint neighbour = neighbourOf(index, which);
        uint other = entry - index + neighbour;
        vec3 between = commonAcross(across, texelFetch(acrosses, int(other)).xyz);
        vec3 offset = texelFetch(points, int(other)).xyz - here;
        float ahead = dot(offset, cross(between, shape.normal + shapeAt(neighbour).normal)) * 0.5;
        bool inLine = other != entry && abs(dot(offset, between)) < 0.12 * gap + 0.2 * abs(ahead);
        bvec2 better = bvec2(inLine && ahead >= 0.0 && ahead < nearest.x, inLine && ahead < 0.0 && -ahead < nearest.y);
        nearest = mix(nearest, vec2(abs(ahead)), better);
        best = mix(best, uvec2(other), better);
    }
    links[entry] = best;
    sites[index].toHatches[layer] = packDirection((here - shape.position) / gap);
}

void join(uint entry) {
    for (int way = 0; way < 2; ++way) {
        uint other = links[entry][way];
        if (other < entry && any(equal(links[other], uvec2(entry)))) {
            segments[atomicAdd(segmentCount, 1u)] = uvec2(entry, other);
        }
    }
}

void main() {
    uint entry = invocationIndex();
    if (entry >= layers * siteCount) {
        return;
    }
    uint layer = uint(entry >= siteCount);
    uint index = entry - layer * siteCount;
#if defined(START)
    start(entry, index, layer, shapeAt(index));
#elif defined(ALIGN)
    align(entry, index, shapeAt(index));
#elif defined(LINK)
    link(entry, index, layer, shapeAt(index));
#else
    join(entry);
#endif
}
