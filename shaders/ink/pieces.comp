#version 450 core
#extension GL_GOOGLE_include_directive : require

// Lists the pieces of hatches that get ink in this view.
#include "common/compute.glsl"
#include "ink/counters.glsl"
#include "ink/sites.glsl"
#include "ink/tone.glsl"

layout(binding = 10) uniform usamplerBuffer segments;
layout(std430, binding = 1) writeonly buffer Pieces { uvec2 pieces[]; };
uniform uint segmentCount;

void main() {
    uvec2 pair = texelFetch(segments, int(min(invocationIndex(), segmentCount - 1u))).xy;
    bool crossing = pair.x >= siteCount;
    uvec2 ends = crossing ? pair - siteCount : pair;
    if (invocationIndex() < segmentCount && hatchCover(max(toneOf(ends.x), toneOf(ends.y)), crossing) > 0.02) {
        pieces[atomicAdd(pieceCount, 1u)] = pair;
    }
}
