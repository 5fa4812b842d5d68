#version 450 core
#extension GL_GOOGLE_include_directive : require

// The first place at which a 3D texture reaches its level. Macro: COLORS reads a colour texture.
#include "common/gbuffer_write.glsl"
#include "volume/grid.glsl"

uniform vec3 surfaceColor;
uniform float bumpRadius;

void main() {
    Ray ray = rayThrough(gl_FragCoord.xy);
    Walk walk = walkOf(ray, distanceAt(ivec2(gl_FragCoord.xy)));
    bool startsInside = densityAt(walk.origin) >= 1.0;
    if (walk.count <= 0.0 || (startsInside && walk.span.start == 0.0)) {
        discard;
    }

    float outside = startsInside ? 0.0 : seek(walk, 0.0, 1.0);
    if (outside >= walk.count) {
        discard;
    }
    vec2 bracket = vec2(outside, startsInside ? 0.0 : min(outside + 1.0, walk.count));
    for (int i = 0; i < 7; ++i) {
        float middle = 0.5 * (bracket.x + bracket.y);
        bracket = densityAt(placeAt(walk, middle)) >= 1.0 ? vec2(bracket.x, middle) : vec2(middle, bracket.y);
    }

    float steps = 0.5 * (bracket.x + bracket.y);
    float t = walk.span.start + steps * walk.step;
    vec3 place = placeAt(walk, steps);
    const vec2 side = vec2(0.5, 0.0);
    vec3 gradient = gradientOf(vec3(densityAt(place + side.xyy) - densityAt(place - side.xyy),
                                    densityAt(place + side.yxy) - densityAt(place - side.yxy),
                                    densityAt(place + side.yyx) - densityAt(place - side.yyx)));
    Surface surface = Surface(noParticle, -normalize(gradient * walk.step + vec3(0.0, 0.0, 1e-10)), surfaceColor, 1.0);
    surface.confidence = bumpRadius > 0.0 ? confidenceAt(pixelsAcross(bumpRadius, max(t, bumpRadius))) : 1.0;
#ifdef COLORS
    surface.color = sqrt(colorAt(place));
#endif
    writeSurface(t, capped(surface, ray, walk.span, t));
}
