#ifndef INK_TONE_GLSL
#define INK_TONE_GLSL

// Each site's tone in this view, from 0 for bare paper to 1; negative where it cannot show.
layout(binding = 11) uniform samplerBuffer tones;

float toneOf(uint index) { return texelFetch(tones, int(index)).x; }

// Three tones: no hatches, one layer, and both. Lines swell from nothing, so that none pops up.
float hatchCover(float tone, bool crossing) {
    return crossing ? smoothstep(0.56, 0.68, tone) * 0.26 * tone : smoothstep(0.24, 0.38, tone) * (0.08 + 0.28 * tone);
}

#endif
