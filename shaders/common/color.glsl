#ifndef COMMON_COLOR_GLSL
#define COMMON_COLOR_GLSL

// Fits to the sRGB curve that need no pow(), which is slow on software renderers. A colour that
// goes through both keeps its eight bits.
vec3 linearFromSrgb(vec3 c) {
    vec3 curve = 0.001175 + c * (0.025674 + c * (0.574955 + c * (0.500446 - 0.102258 * c)));
    return mix(curve, c / 12.92, lessThan(c, vec3(0.04045)));
}

vec3 srgbFromLinear(vec3 c) {
    vec3 root2 = sqrt(c);
    vec3 root4 = sqrt(root2);
    vec3 curve = -0.080693 + 0.316379 * root4 + 0.811212 * root2 - 0.046904 * c;
    return mix(curve, c * 12.92, lessThan(c, vec3(0.0031308)));
}

#endif
