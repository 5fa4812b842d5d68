#ifndef METABALLS_BLEND_GLSL
#define METABALLS_BLEND_GLSL

// Adds up the kernels at a point of the surface, for its normal, colour and particle.
#include "common/color.glsl"
#include "common/gbuffer.glsl"
#include "common/view.glsl"
#include "metaballs/field.glsl"

struct Blend {
    vec3 outward; // Against the field's gradient.
    vec3 color;   // Weighted by density; roughly linear.
    float density;
    float radius; // Of influence, weighted by density.
    float strongest;
    uint id;      // Of the strongest kernel.
};

Blend emptyBlend() { return Blend(vec3(0.0), vec3(0.0), 0.0, 0.0, 0.0, noParticle); }

// Whole numbers add up alike in any order, so the picture does not depend on that of the lists.
const float fixedPoint = 65536.0;

void addKernel(inout Blend blend, vec3 point, vec4 influence, uint color, uint id) {
    vec3 offset = (point - influence.xyz) / influence.w;
    float q = max(1.0 - dot(offset, offset), 0.0);
    float density = kernel(q) * (fixedPoint / fieldLevel);
    float size = influence.w / view.radius;
    vec3 srgb = unpackColor(color).rgb;
#ifdef SPHERE_NORMALS
    blend.outward += roundEven(offset * (density / max(length(offset), 1e-6)));
#else
    blend.outward += roundEven(offset * (kernelSlope(q) * (fixedPoint / fieldLevel) / size));
#endif
    blend.color += roundEven(srgb * srgb * density);
    blend.density += roundEven(density);
    blend.radius += roundEven(size * density);
    bool stronger = q > blend.strongest || (q == blend.strongest && q > 0.0 && id < blend.id);
    blend.id = stronger ? id : blend.id;
    blend.strongest = max(q, blend.strongest);
}

// Influence is the radius of influence in particle radii.
Surface blendedSurface(Blend blend, vec3 point, float influence) {
    float radius = blend.radius / blend.density * view.radius / influence;
    return Surface(blend.id, normalize(blend.outward - vec3(0.0, 0.0, 1e-3)),
                   sqrt(blend.color / blend.density),
                   confidenceAt(pixelsAcross(radius, max(point.z, radius))));
}

#endif
