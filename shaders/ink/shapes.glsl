#ifndef INK_SHAPES_GLSL
#define INK_SHAPES_GLSL

// The surface at each site, to second order. Mirrors SiteShape.
struct Shape {
    vec3 position;
    float major; // The principal curvature of the greater size; positive where convex.
    vec3 normal; // Outward.
    float minor;
    vec3 direction; // Of the major curvature.
    float openness; // The share of the sky that is not blocked, by a few samples.
};

layout(binding = 7) uniform samplerBuffer shapeTexels;

Shape shapeAt(uint index) {
    vec4 first = texelFetch(shapeTexels, int(3u * index));
    vec4 second = texelFetch(shapeTexels, int(3u * index + 1u));
    vec4 third = texelFetch(shapeTexels, int(3u * index + 2u));
    return Shape(first.xyz, first.w, second.xyz, second.w, third.xyz, third.w);
}

// Each site has this many, the nearest ring first. It fills the places left over itself.
const int neighbourCount = 12;
layout(binding = 8) uniform usamplerBuffer neighbourList;

uint neighbourOf(uint index, int which) { return texelFetch(neighbourList, int(index) * neighbourCount + which).x; }

#endif
