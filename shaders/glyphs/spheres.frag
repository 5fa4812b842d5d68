#version 450 core
#extension GL_GOOGLE_include_directive : require

// Casts the pixel's ray at its tile's spheres, and keeps the nearest of them and what was there.
#include "common/gbuffer_read.glsl"
#include "common/gbuffer_write.glsl"
#include "common/sphere.glsl"
#include "glyphs/tile_lists.glsl"

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    ivec2 entries = entriesAt(pixel);
    Ray ray = rayThrough(gl_FragCoord.xy);
    float before = distanceAt(pixel);

    float nearest = before;
    int winner = -1;
    bool tied = false;
    for (int entry = entries.x; entry < entries.y; ++entry) {
        int glyph = glyphOf(entry);
        precise float hit = enterSphere(ray, glyphSphere(glyph));
        bool nearer = hit > 0.0 && hit < nearest;
        tied = !nearer && (tied || hit == nearest);
        winner = nearer ? glyph : winner;
        nearest = nearer ? hit : nearest;
    }

    // Lists come in no fixed order, so the lowest id decides between equal distances.
    uint id = winner < 0 ? surfaceAt(pixel).id : glyphId(winner);
    for (int entry = entries.x; tied && entry < entries.y; ++entry) {
        int glyph = glyphOf(entry);
        precise float hit = enterSphere(ray, glyphSphere(glyph));
        if (hit == nearest && glyphId(glyph) < id) {
            id = glyphId(glyph);
            winner = glyph;
        }
    }
    if (winner < 0) {
        discard;
    }

    vec4 sphere = glyphSphere(winner);
    vec3 normal = normalize(ray.origin + nearest * ray.direction - sphere.xyz);
    float confidence = confidenceAt(pixelsAcross(sphere.w, max(sphere.z, sphere.w)));
    writeSurface(nearest, Surface(id, normal, unpackColor(glyphColor(winner)).rgb, confidence));
}
