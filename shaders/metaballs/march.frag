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
#include "common/sphere.glsl"
#include "glyphs/tile_lists.glsl"
#include "metaballs/blend.glsl"

uniform float influence;

// A kernel along the ray: q = peak - ((t - middle) * scale)^2.
struct Chord {
    float middle;
    float peak;
    float scale;
    float entry;
    float exit;
};

Chord chordOf(Ray ray, int entry) {
    vec4 sphere = glyphSphere(glyphOf(entry));
    vec2 approach = closestApproach(ray, sphere.xyz);
    float scale = 1.0 / sphere.w;
    float peak = 1.0 - approach.y * scale * scale;
    float halfLength = sqrt(max(peak, 0.0)) * sphere.w;
    return Chord(approach.x, peak, scale, approach.x - halfLength, approach.x + halfLength);
}

// Kernels that begin behind the end are left out, whether or not culling has dropped them.
bool matters(Chord chord, float t, float end) {
    return chord.peak > 0.0 && chord.exit > t && chord.entry < end;
}

struct Probe {
    vec3 parabola;  // Value, slope and curvature bound, with the window as the unit of length.
    float next;     // Where the first kernel begins that lies beyond the window.
    float toCome;   // The most that the kernels not yet left behind could add up to.
};

Probe probe(Ray ray, ivec2 entries, float t, float window, float end) {
    float unit = fixedPoint / fieldLevel;
    Probe sum = Probe(vec3(0.0), end, 0.0);
    for (int entry = entries.x; entry < entries.y; ++entry) {
        Chord chord = chordOf(ray, entry);
        bool ahead = matters(chord, t, end);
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

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 entries = entriesAt(pixel);
    Ray ray = rayThrough(gl_FragCoord.xy);
    float end = distanceAt(pixel);

    float t = end;
    float window = 0.0;
    float peaks = 0.0;
    int kernels = 0;
    for (int entry = entries.x; entry < entries.y; ++entry) {
        Chord chord = chordOf(ray, entry);
        bool counts = matters(chord, 0.0, end);
        t = counts ? min(t, chord.entry) : t;
        peaks += counts ? ceil(kernel(chord.peak) * (fixedPoint / fieldLevel)) : 0.0;
        kernels += counts ? 1 : 0;
    }
    t = max(t, 0.0);
    float longest = 0.5 * influence * view.radius;
    window = longest;

    // A lone kernel's surface is its sphere, which is drawn already.
    bool searching = kernels > 1 && peaks >= fixedPoint;
    bool found = false;
    // llvmpipe ends an invocation's loops after 65,535 rounds in all.
    for (int left = min(200, 60000 / max(entries.y - entries.x, 1) - 2); searching && left > 0; --left) {
        Probe here = probe(ray, entries, t, window, end);
        bool inside = here.parabola.x >= 1.0;
        float step = inside ? 0.0 : safeFraction(here.parabola) * window;
        bool empty = here.parabola == vec3(0.0);
        bool close = here.parabola.x > 0.98 && step < window && step < max(0.01 * longest, t * 4e-7);
        // With the eye inside the surface, the spheres stay in view.
        found = (inside && t > 0.0) || (!inside && close && here.parabola.y * step > 0.8 * window * (1.0 - here.parabola.x));
        t = empty ? here.next : t + max(step, found ? 0.0 : t * 2e-7);
        window = empty ? longest : clamp(2.0 * step, 0.01 * longest, longest);
        searching = !found && !inside && t < end && here.toCome >= 1.0;
    }
    if (!found) {
        discard;
    }

    t = min(t, end);
    vec3 point = ray.origin + t * ray.direction;
    Blend blend = emptyBlend();
    for (int entry = entries.x; found && entry < entries.y; ++entry) {
        int glyph = glyphOf(entry);
        addKernel(blend, point, glyphSphere(glyph), glyphColor(glyph), glyphId(glyph));
    }
    writeSurface(t, blendedSurface(blend, point, influence));
}
