#version 450 core
#extension GL_GOOGLE_include_directive : require

// A quad around the disc in which a kernel meets one layer of voxels. Lengths are in voxels.
#include "common/gbuffer.glsl"
#include "metaballs/quad.glsl"

layout(binding = 8) uniform samplerBuffer spheres;
layout(binding = 9) uniform usamplerBuffer colors;
uniform int firstParticle;
uniform float layer;
uniform vec2 layerSize;

layout(location = 0) flat out vec4 sphere; // Its z counts from the layer.
layout(location = 1) flat out vec3 color;

void main() {
    int particle = firstParticle + quadIndex();
    sphere = texelFetch(spheres, particle) + vec4(0.5, 0.5, -layer, 0.0);
    color = unpackColor(texelFetch(colors, particle).x).rgb;
    float radius = sqrt(max(sphere.w * sphere.w - sphere.z * sphere.z, 0.0));
    vec2 corner = cornerOf(vec4(sphere.xy - radius, sphere.xy + radius));
    gl_Position = vec4(2.0 * clamp(corner / layerSize, 0.0, 1.0) - 1.0, 0.0, 1.0);
}
