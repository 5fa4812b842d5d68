#version 450 core
#extension GL_GOOGLE_include_directive : require

// Samples the field along the ray through the sprite's sphere of influence, and bisects the first
// step that crosses the surface (Müller and others 2007, 3.1).
#include "common/gbuffer_write.glsl"
#include "metaballs/blend.glsl"
#include "metaballs/rays.glsl"
#include "vicinity/group.glsl"

uniform float influence;
uniform int samples;
uniform int bisections;

// Distances count from the first sample. Each end has a distance and a density.
struct Bracket {
    vec2 outside;
    vec2 inside;
};

bool isClosed(Bracket bracket) { return bracket.inside.y >= 1.0; }

// Sixteen samples share each look-up in the table, which is what the method spends its time on.
void sampleBatch(inout Bracket bracket, Ray local, int first, float step) {
    mat4 distances;
    for (int i = 0; i < 4; ++i) {
        distances[i] = min(vec4(first + 4 * i) + vec4(0.0, 1.0, 2.0, 3.0), float(samples - 1)) * step;
    }
    mat4 sums = mat4(0.0);
    for (int member = group.x; member < group.y; ++member) {
        Chord chord = chordOf(local, localSphere(placeOf(member)));
        for (int i = 0; i < 4; ++i) {
            vec4 x = (distances[i] - chord.middle) * chord.scale;
            sums[i] += kernel(max(chord.peak - x * x, 0.0));
        }
    }
    for (int i = 0; i < 16; ++i) {
        bool onward = !isClosed(bracket);
        bracket.outside = onward ? bracket.inside : bracket.outside;
        bracket.inside = onward ? vec2(distances[i / 4][i % 4], sums[i / 4][i % 4] / fieldLevel) : bracket.inside;
    }
}

void main() {
    Ray ray = rayThrough(gl_FragCoord.xy);
    // Here the rays' texture holds only where they end.
    Span span = spanOf(ray, loadRay().x);
    Chord own = chordOf(ray, ownSphere);
    float from = max(own.entry, span.start);
    float to = min(own.exit, span.end);
    Ray local = Ray(localPoint(ray, from), turnedToWorld(ray.direction));

    Bracket bracket = Bracket(vec2(0.0), vec2(0.0));
    for (int first = 0; from < to && first < samples && !isClosed(bracket); first += 16) {
        sampleBatch(bracket, local, first, (to - from) / float(samples - 1));
    }
    // A first sample inside is on a cap, or else behind the hit of another sprite.
    bool found = isClosed(bracket) && (bracket.inside.x > 0.0 || (from == span.start && from > 0.0));
    for (int i = 0; found && i < bisections; ++i) {
        float middle = 0.5 * (bracket.outside.x + bracket.inside.x);
        vec2 probe = vec2(middle, densityAt(local.origin + middle * local.direction));
        bracket = Bracket(probe.y < 1.0 ? probe : bracket.outside, probe.y < 1.0 ? bracket.inside : probe);
    }
    float along = mix(bracket.outside.x, bracket.inside.x, (1.0 - bracket.outside.y) / (bracket.inside.y - bracket.outside.y));

    Blend blend = emptyBlend();
    for (int member = group.x; found && member < group.y; ++member) {
        int place = placeOf(member);
        addKernel(blend, local.origin + along * local.direction, localSphere(place), texelFetch(tableColors, place).x, uint(place));
    }
    if (blend.density == 0.0) {
        discard;
    }
    blend.outward = mat3(view.viewFromWorld) * blend.outward;
    float t = from + along;
    writeSurface(t, capped(blendedSurface(blend, ray.origin + t * ray.direction, influence), ray, span, t));
}
