#version 450 core
#extension GL_GOOGLE_include_directive : require

// Finds the first root of the field along the pixel's ray. The G-buffer already holds each
// particle's own sphere, which lies within the surface and so ends the search.
//
// Each step bounds the field from above by a parabola, from its value, its slope and a bound on
// its curvature, and goes to where that reaches the level. So no step passes a root, and near
// one they converge like Newton's.
#include "common/gbuffer_read.glsl"
#include "common/gbuffer_write.glsl"
#include "glyphs/tile_lists.glsl"
#include "metaballs/blend.glsl"
#include "metaballs/chord.glsl"
#include "metaballs/cut.glsl"

uniform float influence;

Chord chordOf(Ray ray, int entry) { return chordOf(ray, glyphSphere(glyphOf(entry))); }

// The entries of the tile's list that matter to this ray, usually a small part of them. There is
// a bit for each of the first 128; later ones are always visited.
struct Kernels {
    ivec2 entries;
    uvec4 bits;
};

// A place in the walk over Kernels.
struct Walk {
    int base;
    uint word;
    uvec4 later;
};

int lowestBit(uint word) { return (floatBitsToInt(float(int(word & -word))) >> 23 & 255) - 127; }

Walk beginWalk(Kernels kernels) { return Walk(kernels.entries.x - 32, 0u, kernels.bits); }

// Gives the next entry, or -1 in place of a word with no bits.
int take(inout Walk walk, Kernels kernels) {
    bool spent = walk.word == 0u;
    walk.base += spent ? 32 : 0;
    walk.word = spent ? walk.later.x : walk.word;
    walk.later = spent ? uvec4(walk.later.yzw, ~0u) : walk.later;
    int entry = walk.base + lowestBit(walk.word);
    bool valid = walk.word != 0u && entry < kernels.entries.y;
    walk.word = valid ? walk.word & (walk.word - 1u) : 0u;
    return valid ? entry : -1;
}

bool goesOn(Walk walk, Kernels kernels) { return walk.word != 0u || walk.base + 32 < kernels.entries.y; }

Kernels findKernels(Ray ray, ivec2 entries, float end) {
    uvec4 bits = uvec4(0u);
    for (int i = 0; i < 4; ++i) {
        int entry = entries.x + 32 * i;
        int stop = min(entry + 32, entries.y);
        for (uint bit = 1u; entry < stop; ++entry, bit <<= 1) {
            vec4 sphere = glyphSphere(glyphOf(entry));
            vec2 approach = closestApproach(ray, sphere.xyz);
            float beyond = max(approach.x - end, 0.0);
            bits[i] |= approach.y + beyond * beyond < sphere.w * sphere.w * 1.001 ? bit : 0u;
        }
    }
    return Kernels(entries, bits);
}

// Where the first kernel begins, or `end` if the ray has no surface to find before it.
float findStart(Ray ray, Kernels kernels, float from, float end, out int rounds) {
    float unit = fixedPoint / fieldLevel;
    float start = end;
    float peaks = 0.0;
    int count = 0;
    rounds = 0;
    for (Walk walk = beginWalk(kernels); goesOn(walk, kernels);) {
        int entry = take(walk, kernels);
        Chord chord = chordOf(ray, max(entry, 0));
        bool counts = entry >= 0 && matters(chord, from, end);
        start = counts ? min(start, chord.entry) : start;
        peaks += counts ? ceil(kernel(chord.peak) * unit) : 0.0;
        count += counts ? 1 : 0;
        ++rounds;
    }
    // A lone kernel's surface is its sphere, which is drawn already unless it may be cut.
    return (count > 1 || isCut) && peaks >= fixedPoint ? max(start, from) : end;
}

struct Probe {
    vec3 parabola; // Value, slope and curvature bound, with the window as the unit of length.
    float next;    // Where the first kernel begins that lies beyond the window.
    float toCome;  // The most that the kernels not yet left behind could add up to.
};

Probe probe(Ray ray, Kernels kernels, float t, float window, float end) {
    float unit = fixedPoint / fieldLevel;
    Probe sum = Probe(vec3(0.0), end, 0.0);
    for (Walk walk = beginWalk(kernels); goesOn(walk, kernels);) {
        int entry = take(walk, kernels);
        Chord chord = chordOf(ray, max(entry, 0));
        bool ahead = entry >= 0 && matters(chord, t, end);
        bool within = ahead && chord.entry < t + window;
        float x = (t - chord.middle) * chord.scale;
        float width = window * chord.scale;
        float q = max(chord.peak - x * x, 0.0);
        float lowest = clamp(chord.peak - (x + width) * (x + width), 0.0, q);
        vec3 parabola = vec3(kernel(q), -2.0 * x * width * kernelSlope(q),
                             kernelCurvatureBound(chord.peak, lowest) * width * width);
        sum.parabola += within ? roundEven(parabola * unit) : vec3(0.0);
        sum.toCome += ahead ? ceil(kernel(x < 0.0 ? chord.peak : q) * unit) : 0.0;
        sum.next = ahead && !within ? min(sum.next, chord.entry) : sum.next;
    }
    sum.parabola /= fixedPoint;
    sum.toCome /= fixedPoint;
    return sum;
}

// The least s at which value + slope s + curvature s^2 / 2 reaches 1, or 1 if that is sooner.
float safeFraction(vec3 parabola) {
    float gap = 1.0 - parabola.x;
    float discriminant = parabola.y * parabola.y + 2.0 * parabola.z * gap;
    float divisor = parabola.y + sqrt(max(discriminant, 0.0));
    return discriminant >= 0.0 && divisor > 2.0 * gap ? 2.0 * gap / divisor : 1.0;
}

// Moves t to the first root before the end, if there is one. From inside, it finds only a cap.
bool march(Ray ray, Kernels kernels, inout float t, float end, int stepsLeft) {
    float longest = 0.5 * influence * view.radius;
    float tolerance = max(0.003 * view.radius, t * 4e-7);
    float window = longest;
    bool found = false;
    for (bool searching = t < end; searching && stepsLeft > 0; --stepsLeft) {
        Probe here = probe(ray, kernels, t, window, end);
        float gap = 1.0 - here.parabola.x;
        float step = gap > 0.0 ? safeFraction(here.parabola) * window : 0.0;
        // Done once Newton's step and the safe one agree, and are too short to mislead.
        float newton = gap * window / max(here.parabola.y, 1e-9);
        bool close = gap < 0.2 && step < min(window, 16.0 * tolerance) &&
                     abs(newton - step) < min(tolerance, 0.25 * step);
        found = gap > 0.0 ? close : t > 0.0;
        bool empty = here.parabola == vec3(0.0);
        t = empty ? here.next : t + max(step, found ? 0.0 : t * 2e-7);
        window = empty ? longest : clamp(1.5 * step, 0.01 * longest, longest);
        searching = !found && gap > 0.0 && t < end && here.toCome >= 1.0;
    }
    return found;
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    Ray ray = rayThrough(gl_FragCoord.xy);
    Span span = spanOf(ray, distanceAt(pixel));
    float end = span.end;
    Kernels kernels = findKernels(ray, entriesAt(pixel), end);
    int rounds;
    float t = findStart(ray, kernels, span.start, end, rounds);
    // llvmpipe ends an invocation's loops after 65,535 rounds in all.
    if (!march(ray, kernels, t, end, min(300, 60000 / (rounds + 1) - 2))) {
        discard;
    }

    t = min(t, end);
    vec3 point = ray.origin + t * ray.direction;
    Blend blend = emptyBlend();
    for (Walk walk = beginWalk(kernels); goesOn(walk, kernels);) {
        int entry = take(walk, kernels);
        int glyph = glyphOf(max(entry, 0));
        vec4 sphere = entry >= 0 ? glyphSphere(glyph) : vec4(point + 2.0 * view.radius, view.radius);
        uvec2 tag = texelFetch(glyphTags, glyph).xy;
        addKernel(blend, point, sphere, tag.y, tag.x);
    }
    writeSurface(t, capped(blendedSurface(blend, point, influence), ray, span, t));
}
