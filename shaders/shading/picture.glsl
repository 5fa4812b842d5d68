#ifndef SHADING_PICTURE_GLSL
#define SHADING_PICTURE_GLSL

// Pictures hold sRGB values times alpha; light is added up as linear values times alpha.
#include "common/color.glsl"

vec4 lightFromPicture(vec4 color) {
    return vec4(linearFromSrgb(color.rgb / max(color.a, 1e-4)) * color.a, color.a);
}

vec4 pictureFromLight(vec4 light) {
    return vec4(srgbFromLinear(clamp(light.rgb / max(light.a, 1e-6), 0.0, 1.0)) * light.a, light.a);
}

#endif
