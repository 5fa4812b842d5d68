#ifndef INK_SITES_GLSL
#define INK_SITES_GLSL

// The particles that lie on the surface are called sites, to tell them from the data's particles.
// Mirrors SurfaceSites.
struct Site {
    vec3 position;
    uint normal;     // Packed; 0 marks a site that the next sort drops.
    uint id;         // Random, and the same for the site's whole life.
    uint atom;       // The one that it moves with.
    uvec2 toHatches; // Packed offsets to the nearest line of each layer; 0 if unknown.
};

const uint newSite = 0xfffffffeu; // In place of the atom, until that is known.

layout(binding = 5) uniform usamplerBuffer siteTexels;
uniform uint siteCount;

uint packDirection(vec3 direction) { return packSnorm4x8(vec4(direction, 1.0)); }
vec3 unpackDirection(uint word) { return unpackSnorm4x8(word).xyz; }

Site siteAt(uint index) {
    uvec4 first = texelFetch(siteTexels, int(2u * index));
    uvec4 second = texelFetch(siteTexels, int(2u * index + 1u));
    return Site(uintBitsToFloat(first.xyz), first.w, second.x, second.y, second.zw);
}

uint scramble(uint word) {
    word = (word ^ word >> 16) * 0x7feb352du;
    word = (word ^ word >> 15) * 0x846ca68bu;
    return word ^ word >> 16;
}

float chance(uint word) { return float(scramble(word) >> 8) / 16777216.0; }

// Two unit vectors across the normal (Duff and others 2017).
mat2x3 tangentsOf(vec3 n) {
    float side = n.z < 0.0 ? -1.0 : 1.0;
    float a = -1.0 / (side + n.z);
    float b = n.x * n.y * a;
    return mat2x3(1.0 + side * n.x * n.x * a, side * b, -side * n.x, b, side + n.y * n.y * a, -n.y);
}

// The unit vector at half the angle. Lines have no sense, so they are averaged at twice theirs.
vec2 halveAngle(vec2 doubled) {
    float size = length(doubled);
    return normalize(doubled.x >= 0.0 ? vec2(size + doubled.x + 1e-12, doubled.y)
                                      : vec2(doubled.y, size - doubled.x + 1e-12));
}

#endif
