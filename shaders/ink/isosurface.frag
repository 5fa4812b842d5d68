#version 450 core
#extension GL_GOOGLE_include_directive : require

// Casts rays at a volume's iso-surfaces, leaping over the bricks that none passes through.
#include "common/gbuffer_write.glsl"
#include "common/view.glsl"

layout(binding = 2) uniform sampler3D values;
layout(binding = 3) uniform usampler3D clearances; // In bricks, to the nearest with a surface.
uniform int brickSize;
uniform vec3 eyeInGrid;
uniform vec3 gridX, gridY, gridZ; // The axes of view space, in voxels.
uniform vec2 outside;             // The least and greatest value that is outside.
uniform vec3 lowColor;
uniform vec3 highColor;

float valueAt(vec3 place) { return textureLod(values, (place + 0.5) / vec3(textureSize(values, 0)), 0.0).x; }

// Positive inside.
float excess(float value) { return max(outside.x - value, value - outside.y); }

void main() {
    Ray ray = rayThrough(gl_FragCoord.xy);
    mat3 gridFromView = mat3(gridX, gridY, gridZ);
    vec3 heading = gridFromView * ray.direction;
    float voxelsPerUnit = length(heading);
    heading /= voxelsPerUnit;
    heading = mix(heading, vec3(1e-7), lessThan(abs(heading), vec3(1e-7)));
    vec3 eye = eyeInGrid + gridFromView * ray.origin;
    vec3 low = -eye / heading;
    vec3 high = (vec3(textureSize(values, 0) - 1) - eye) / heading;
    vec3 entries = min(low, high);
    vec3 exits = max(low, high);
    float entry = max(max(entries.x, entries.y), max(entries.z, 0.0));
    float end = min(exits.x, min(exits.y, exits.z)) - entry;
    vec3 start = eye + entry * heading;

    const float stride = 0.75;
    // From within the object, the first surface is where the ray leaves it.
    float side = excess(valueAt(start)) > 0.0 ? -1.0 : 1.0;
    float t = 0.0;
    float after = -1.0;
    while (t < end && after <= 0.0) {
        for (float clearance = 1.0; clearance > 0.0 && t < end;) {
            vec3 place = (start + t * heading) / float(brickSize);
            ivec3 brick = clamp(ivec3(place), ivec3(0), textureSize(clearances, 0) - 1);
            clearance = float(texelFetch(clearances, brick, 0).x);
            vec3 walls = (vec3(brick) + 0.5 + sign(heading) * (clearance - 0.5) - place) / heading;
            t += clearance > 0.0 ? float(brickSize) * max(min(walls.x, min(walls.y, walls.z)), 0.0) + 0.01 : 0.0;
        }
        for (int i = 0; i < 4 && after <= 0.0; ++i) {
            t += stride;
            after = side * excess(valueAt(start + t * heading));
        }
    }
    if (after <= 0.0) {
        discard;
    }

    vec2 span = vec2(t - stride, t);
    vec2 excesses = vec2(min(side * excess(valueAt(start + span.x * heading)), 0.0), after);
    float value = 0.0;
    for (int i = 0; i < 3; ++i) {
        t = mix(span.x, span.y, excesses.x / (excesses.x - excesses.y));
        value = valueAt(start + t * heading);
        float here = side * excess(value);
        span = here > 0.0 ? vec2(span.x, t) : vec2(t, span.y);
        excesses = here > 0.0 ? vec2(excesses.x, here) : vec2(here, excesses.y);
    }
    vec3 hit = start + t * heading;
    const vec2 d = vec2(1.0, 0.0);
    vec3 gradient = vec3(valueAt(hit + d.xyy) - valueAt(hit - d.xyy), valueAt(hit + d.yxy) - valueAt(hit - d.yxy),
                         valueAt(hit + d.yyx) - valueAt(hit - d.yyx)) * gridFromView / voxelsPerUnit;
    bool isHigh = value - outside.y > outside.x - value;
    vec3 normal = length(gradient) > 0.0 ? normalize(gradient) * (isHigh ? -side : side) : -ray.direction;
    writeSurface((entry + t) / voxelsPerUnit, Surface(noParticle, normal, isHigh ? highColor : lowColor, 1.0));
}
