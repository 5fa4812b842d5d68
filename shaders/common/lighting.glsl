#ifndef COMMON_LIGHTING_GLSL
#define COMMON_LIGHTING_GLSL

// Lights that move with the camera. Mirrors LightUniforms.
layout(std140, binding = 1) uniform Lights {
    vec3 keyDirection; // Towards the light, in view space.
    float diffuse;
    float ambient;
    float specular;
} lights;

// In linear colour: a key light that wraps a little round the form, a sky that is brighter above
// and towards the eye, and a Blinn-Phong highlight.
vec3 litColor(vec3 albedo, vec3 normal, vec3 rayDirection) {
    float key = max((dot(normal, lights.keyDirection) + 0.15) / 1.15, 0.0);
    float sky = 0.62 + 0.2 * normal.y - 0.38 * dot(normal, rayDirection);
    float highlight = max(dot(normal, normalize(lights.keyDirection - rayDirection)), 0.0);
    for (int i = 0; i < 6; ++i) {
        highlight *= highlight; // To the power of 64.
    }
    return albedo * (lights.diffuse * key + lights.ambient * sky) + lights.specular * highlight;
}

#endif
