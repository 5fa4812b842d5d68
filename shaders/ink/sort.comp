#version 450 core
#extension GL_GOOGLE_include_directive : require

// A counting sort of the sites into bins, one step for each macro. COUNT fills the bins' sizes, SUM
// and SCAN turn them into the lookup table, SCATTER lists each bin's sites, and RANK copies them in
// order of id, so that the result does not depend on which invocation came first.
#include "common/compute.glsl"
#include "ink/bins.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) buffer Table { uint table[]; };
layout(std430, binding = 1) buffer Sums { uint sums[]; };
layout(std430, binding = 2) buffer Places { uint places[]; }; // Of each site within its bin.
layout(std430, binding = 3) buffer Members { uvec2 members[]; }; // Id and index.
layout(std430, binding = 4) writeonly buffer Sorted { Site sorted[]; };
uniform uint chunkLength;
uniform uint chunkCount;

void main() {
    uint index = invocationIndex();
#if defined(SUM) || defined(SCAN)
    if (index >= chunkCount) {
        return;
    }
    uint sum = 0u;
#ifdef SCAN
    for (uint chunk = 0u; chunk < index; ++chunk) {
        sum += sums[chunk];
    }
#endif
    for (uint bin = index * chunkLength; bin < (index + 1u) * chunkLength; ++bin) {
        uint size = table[bin];
#ifdef SCAN
        table[bin] = sum;
#endif
        sum += size;
    }
#ifdef SUM
    sums[index] = sum;
#endif
#else
    Site site = siteAt(min(index, siteCount - 1u));
    if (index >= siteCount || site.normal == 0u) {
        return;
    }
    int bin = int(binOf(site.position, ivec2(0)));
#if defined(COUNT)
    places[index] = atomicAdd(table[bin], 1u);
#elif defined(SCATTER)
    members[texelFetch(binStarts, bin).x + places[index]] = uvec2(site.id, index);
#else
    uint place = texelFetch(binStarts, bin).x;
    uint end = texelFetch(binStarts, bin + 1).x;
    for (uint member = place; member < end; ++member) {
        uvec2 other = members[member];
        place += uint(other.x < site.id || (other.x == site.id && other.y < index));
    }
    sorted[place] = site;
#endif
#endif
}
