#ifndef VOLUME_GRID_GLSL
#define VOLUME_GRID_GLSL

// Walks a ray through a 3D texture. Mirrors GridCaster. A place is in voxels, and whole at their
// centres; a density is a value over the level.
#include "common/gbuffer_read.glsl"
#include "metaballs/cut.glsl"

layout(binding = 8) uniform sampler3D values;
layout(binding = 9) uniform sampler3D blockRanges;
layout(binding = 10) uniform sampler3D weightedColors;
uniform vec4 gridX, gridY, gridZ; // Give a place from a point in view space.
uniform vec3 gridSize;
uniform float perLevel;
uniform float stepVoxels;

const float blockSize = 4.0;

struct Walk {
    Span span;
    vec3 origin;  // The place at the start of the span.
    vec3 stride;  // From one sample to the next.
    float step;   // The same as a length.
    float count;  // Of steps; the last may be a part of one.
};

Walk walkOf(Ray ray, float end) {
    Span span = spanOf(ray, end);
    vec3 scale = 1.0 / max(gridSize - 1.0, 1e-3);
    narrowSpan(span, ray, gridX * scale.x);
    narrowSpan(span, ray, gridY * scale.y);
    narrowSpan(span, ray, gridZ * scale.z);
    mat3x4 rows = mat3x4(gridX, gridY, gridZ);
    vec3 rate = vec4(ray.direction, 0.0) * rows;
    float step = stepVoxels / length(rate);
    return Walk(span, vec4(ray.origin + span.start * ray.direction, 1.0) * rows, rate * step, step,
                (span.end - span.start) / step);
}

vec3 placeAt(Walk walk, float steps) { return walk.origin + steps * walk.stride; }

float densityAt(vec3 place) { return textureLod(values, (place + 0.5) / gridSize, 0.0).x * perLevel; }

// In sRGB squared, which is roughly linear.
vec3 colorAt(vec3 place) {
    vec4 sum = textureLod(weightedColors, (place + 0.5) / gridSize, 0.0);
    return sum.rgb / max(sum.a, 1e-20);
}

// In view space, from the differences along the grid's axes.
vec3 gradientOf(vec3 differences) { return mat3(gridX.xyz, gridY.xyz, gridZ.xyz) * differences; }

// Goes on by whole steps to the last sample before a block whose density exceeds `lowest`.
float skipEmpty(Walk walk, float steps, float lowest) {
    vec3 stepsPerVoxel = 1.0 / max(abs(walk.stride), 1e-10);
    for (bool empty = true; empty && steps < walk.count;) {
        vec3 place = placeAt(walk, steps + 1.0);
        vec3 block = floor(clamp(place, vec3(0.0), gridSize - 1.0) / blockSize);
        vec2 range = texelFetch(blockRanges, ivec3(block), 0).xy * perLevel;
        vec3 exits = abs((block + step(0.0, walk.stride)) * blockSize - place) * stepsPerVoxel;
        empty = max(range.x, range.y) <= lowest;
        steps += empty ? 1.0 + floor(min(min(exits.x, exits.y), exits.z)) : 0.0;
    }
    return steps;
}

// Goes on to the start of the first step that ends above `lowest`, or else past the last step.
float seek(Walk walk, float steps, float lowest) {
    for (bool found = false; !found && steps < walk.count;) {
        steps = skipEmpty(walk, steps, lowest);
        for (int i = 0; i < 6 && !found && steps < walk.count; ++i) {
            found = densityAt(placeAt(walk, min(steps + 1.0, walk.count))) > lowest;
            steps += found ? 0.0 : 1.0;
        }
    }
    return steps;
}

#endif
