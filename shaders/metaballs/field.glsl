#ifndef METABALLS_FIELD_GLSL
#define METABALLS_FIELD_GLSL

// Kernels are written in q = 1 - (r / S)^2, where S is the radius of influence. Mirrors Field.
// Quartic: q^2. With the macro WYVILL, Wyvill's polynomial of degree six: q^2 (5 + 4 q) / 9.
uniform float fieldLevel; // The surface is where the kernels add up to this.

#ifdef WYVILL
float kernel(float q) { return q * q * (5.0 / 9.0 + 4.0 / 9.0 * q); }
float kernelSlope(float q) { return q * (10.0 / 9.0 + 4.0 / 3.0 * q); }
#else
float kernel(float q) { return q * q; }
float kernelSlope(float q) { return 2.0 * q; }
#endif

vec4 kernel(vec4 q) { return vec4(kernel(q.x), kernel(q.y), kernel(q.z), kernel(q.w)); }

// Along a ray, q = peak - x^2 with x in units of S. This bounds the kernel's second derivative
// by x wherever q is at least `lowest`.
float kernelCurvatureBound(float peak, float lowest) {
#ifdef WYVILL
    float q = max(lowest, 0.4 * peak - 0.25);
    return 40.0 / 9.0 * peak + q * (32.0 / 3.0 * peak - 20.0 / 3.0 - 40.0 / 3.0 * q);
#else
    return 8.0 * peak - 12.0 * lowest;
#endif
}

#endif
