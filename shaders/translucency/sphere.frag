#version 450 core
#extension GL_GOOGLE_include_directive : require

#include "common/color.glsl"
#include "common/gbuffer_read.glsl"
#include "common/lighting.glsl"
#include "common/sphere.glsl"

layout(location = 0) flat in vec4 sphere;
layout(location = 1) flat in uint color;
layout(location = 0) out vec4 light; // Linear, times alpha.

void main() {
    Ray ray = rayThrough(gl_FragCoord.xy);
    float hit = enterSphere(ray, sphere);
    if (hit <= 0.0 || hit >= distanceAt(ivec2(gl_FragCoord.xy))) {
        discard;
    }
    vec4 paint = unpackColor(color);
    vec3 normal = (ray.origin + hit * ray.direction - sphere.xyz) / sphere.w;
    light = vec4(min(litColor(linearFromSrgb(paint.rgb), normal, ray.direction), 1.0), 1.0) * paint.a;
}
