#version 450 core
#extension GL_GOOGLE_include_directive : require

// Steps 2 and 3: finds the next crossing, tests the interval before it, and updates the id list.
//
// Crossings are ordered by distance and then by a key, twice the id plus one for an exit. So each is
// peeled exactly once, even where several coincide or a ray only touches a sphere.
#include "metaballs/rays_write.glsl"
#include "metaballs/survey.glsl"
#include "peeling/bezier.glsl"
#include "peeling/id_list.glsl"

layout(binding = 9) uniform usampler2D listFronts;
layout(binding = 10) uniform usampler2D listBacks;
uniform int layersPerPass;

struct Crossing {
    float t;
    int key;
};

bool isBefore(Crossing a, Crossing b) { return a.t < b.t || (a.t == b.t && a.key < b.key); }

// Unlike with chordOf(), every use rounds alike. Else a crossing could be peeled twice or never.
Chord chordAt(Ray ray, int entry) {
    vec4 sphere = glyphSphere(glyphOf(entry));
    precise float middle = dot(sphere.xyz - ray.origin, ray.direction);
    precise vec3 across = (sphere.xyz - ray.origin - middle * ray.direction) * (1.0 / sphere.w);
    precise float peak = 1.0 - dot(across, across);
    precise vec2 ends = middle + vec2(-1.0, 1.0) * (sqrt(max(peak, 0.0)) * sphere.w);
    return Chord(middle, peak, 1.0 / sphere.w, ends.x, ends.y);
}

Crossing nextCrossing(Ray ray, ivec2 entries, Crossing last, float end) {
    Crossing next = Crossing(end, -1);
    for (int id = 0; id < entries.y - entries.x; ++id) {
        Chord chord = chordAt(ray, entries.x + id);
        bool entered = !isBefore(last, Crossing(chord.entry, 2 * id));
        Crossing own = Crossing(entered ? chord.exit : chord.entry, 2 * id + int(entered));
        bool sooner = chord.peak > 0.0 && isBefore(last, own) && isBefore(own, next);
        next = Crossing(sooner ? own.t : next.t, sooner ? own.key : next.key);
    }
    return next;
}

// The field less its level between two crossings. Takes the list past the second.
Curve fieldBetween(Ray ray, ivec2 entries, Crossing last, Crossing next, inout IdList list, out int kernels) {
    Curve curve;
    for (int i = 0; i <= degree; ++i) {
        curve.points[i] = -fieldLevel;
    }
    bool listed = list.count >= 0 && last.key >= 0;
    IdList kept = emptyList();
    kernels = 0;
    for (int i = (listed ? list.count : entries.y - entries.x) - 1; i >= 0; --i) {
        int popped = pop(list);
        int id = listed ? popped : i;
        Chord chord = chordAt(ray, entries.x + id);
        bool within = listed || (chord.peak > 0.0 && !isBefore(last, Crossing(chord.entry, 2 * id)) &&
                                 isBefore(last, Crossing(chord.exit, 2 * id + 1)));
        vec2 x = (vec2(last.t, next.t) - chord.middle) * chord.scale;
        addKernelCurve(curve, within ? chord.peak - x.xxy * x.xyy : vec3(0.0));
        pushIf(within && next.key != 2 * id + 1, kept, id);
        kernels += int(within);
    }
    pushIf((next.key & 1) == 0, kept, next.key >> 1);
    list = kept;
    return curve;
}

void main() {
    vec4 state = loadRay();
    if (!goesOn(state)) {
        discard;
    }
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 entries = entriesAt(pixel);
    // llvmpipe ends an invocation's loops after 65,535 rounds in all.
    entries.y = min(entries.y, entries.x + 30000);
    int layers = clamp(30000 / (entries.y - entries.x + 100), 1, layersPerPass);
    Ray ray = rayThrough(gl_FragCoord.xy);
    float end = spanOf(ray, distanceAt(pixel)).end;
    IdList list = IdList(textureLod(listFronts, ownTexel(), 0.0), textureLod(listBacks, ownTexel(), 0.0), int(state.w));
    Crossing last = Crossing(state.x, int(state.z));

    for (; goesOn(state) && layers > 0; --layers) {
        Crossing next = nextCrossing(ray, entries, last, end);
        int kernels;
        Curve curve = fieldBetween(ray, entries, last, next, list, kernels);
        // The single case (3.1) is a kernel sphere, which is drawn already.
        float root = noRoot;
        if (kernels > int(loneKernelsDrawn)) {
            root = firstRoot(curve);
        }
        state.x = root == noRoot ? next.t : mix(last.t, next.t, root);
        state.y = root != noRoot ? rayHit : next.key < 0 ? rayMissed : 1.0;
        last = next;
    }
    storeRay(vec4(state.xy, last.key, list.count));
    storeList(list);
}
