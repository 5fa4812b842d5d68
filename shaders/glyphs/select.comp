#version 450 core
#extension GL_GOOGLE_include_directive : require

// Turns pages of the glyph cache into a list of view-space spheres, leaving out the hidden ones.
// One invocation takes one page. Macros:
//   REPLAY     lists what was visible in the last frame, untested
//   TEST       tests against the depth pyramid
//   REMEMBER   records what is visible and drawn, and lists nothing twice in a frame
//   POINTS     turns glyphs smaller than a pixel into points
//   FLOATS     some pages hold floats
//   COLORS     glyphs have their own colours
#include "common/compute.glsl"
#include "common/sphere.glsl"
#include "glyphs/pyramid.glsl"

layout(binding = 3) uniform usamplerBuffer pageList;
layout(binding = 4) uniform usamplerBuffer headers;
layout(binding = 5) uniform usamplerBuffer slots;
layout(binding = 6) uniform usamplerBuffer colors;
layout(binding = 0, rgba32f) writeonly uniform imageBuffer spheres;
layout(binding = 1, rg32ui) writeonly uniform uimageBuffer tags;
layout(binding = 2, r32ui) uniform uimageBuffer pageMasks; // Visible, and above it drawn.
layout(std430, binding = 0) buffer Counter { uint listed; };

uniform uint pageCount;
uniform uint layerBits;
uniform uint commonColor;
uniform float radiusScale;

// Mirrors GlyphCache.
const int pageSize = 16;
const uint touchedBit = 0x80000000u;

struct Page {
    int firstSlot;
    vec3 origin;
    vec4 step; // Of the 16-bit position and radius.
    uint firstId;
    int count;
    bool floats;
};

Page loadPage(int index) {
    uvec4 a = texelFetch(headers, 2 * index);
    uvec4 b = texelFetch(headers, 2 * index + 1);
    return Page(index * pageSize, uintBitsToFloat(a.xyz), uintBitsToFloat(uvec4(a.www, b.x)), b.y,
                int(b.z), b.w != 0u);
}

// Moves a glyph that could fall between the rays onto the ray of its pixel.
vec4 pointIfTiny(vec4 sphere) {
    float pixel = view.pixelSize * planeScale(sphere.z);
    Ray ray = rayThrough(floor(pixelFromView(sphere.xyz)) + 0.5);
    vec3 moved = ray.origin + ray.direction * distanceFromEye(sphere.xyz);
    return sphere.w < 0.5 * pixel ? vec4(moved, max(sphere.w, 0.1 * pixel)) : sphere;
}

vec4 loadSphere(Page page, int i) {
#ifdef FLOATS
    int slot = page.firstSlot + (page.floats ? 2 * i : i);
#else
    int slot = page.firstSlot + i;
#endif
    uvec2 words = texelFetch(slots, slot).xy;
    ivec4 steps = ivec4(words.x & 0xffffu, words.x >> 16, words.y & 0xffffu, words.y >> 16);
    // Every variant must round alike, or culling would change the picture.
    precise vec4 world = vec4(page.origin, 0.0) + vec4(steps) * page.step;
#ifdef FLOATS
    world = page.floats ? uintBitsToFloat(uvec4(words, texelFetch(slots, slot + 1).xy)) : world;
#endif
    precise vec4 sphere = vec4(toView(world.xyz), world.w * radiusScale);
#ifdef POINTS
    sphere = pointIfTiny(sphere);
#endif
    return sphere;
}

uint findVisible(Page page) {
    uint visible = 0u;
    for (int i = 0; i < page.count; ++i) {
        vec4 sphere = loadSphere(page, i);
        ivec4 pixels = pixelBounds(sphere);
        bool shows = inFrustum(sphere) && !isEmpty(pixels);
#ifdef TEST
        float farthest = farthestOver(shows ? pixels : ivec4(0));
        shows = shows && nearestDistance(sphere) <= farthest;
#endif
        visible |= shows ? 1u << i : 0u;
    }
    return visible;
}

void main() {
    if (invocationIndex() >= pageCount) {
        return;
    }
    uint entry = texelFetch(pageList, int(invocationIndex())).x;
    int index = int(entry & ~touchedBit);
    Page page = loadPage(index);

#ifdef REPLAY
    // A page that was uploaded anew has another's mask, which is merely a poor guess.
    uint fresh = imageLoad(pageMasks, index).x & ((1u << page.count) - 1u);
    imageStore(pageMasks, index, uvec4(fresh | fresh << 16));
#else
    uint fresh = findVisible(page);
#ifdef REMEMBER
    uint drawn = entry >= touchedBit ? imageLoad(pageMasks, index).x >> 16 : 0u;
    imageStore(pageMasks, index, uvec4(fresh | (drawn | fresh) << 16));
    fresh &= ~drawn;
#endif
#endif
    if (fresh == 0u) {
        return;
    }

    int place = int(atomicAdd(listed, uint(bitCount(fresh))));
    for (; fresh != 0u; fresh &= fresh - 1u, ++place) {
        int i = findLSB(fresh);
#ifdef COLORS
        uint color = texelFetch(colors, page.firstSlot + i).x;
#else
        uint color = commonColor;
#endif
        imageStore(spheres, place, loadSphere(page, i));
        imageStore(tags, place, uvec4(layerBits | (page.firstId + uint(i)), color, 0u, 0u));
    }
}
