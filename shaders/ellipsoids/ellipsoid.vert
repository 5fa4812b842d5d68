#version 450 core
#extension GL_GOOGLE_include_directive : require

// Two triangles over the pixels of each ellipsoid's bounding sphere.
#include "common/sphere.glsl"

// Centre and row; radii, longest first, and colour; first axis; second axis.
layout(binding = 2) uniform usamplerBuffer ellipsoids;

flat out vec3 centre;
flat out mat3 unitFromView; // Turns the ellipsoid into the unit sphere.
flat out uvec2 rowAndColor;

void main() {
    int first = gl_VertexID / 6 * 4;
    uvec4 place = texelFetch(ellipsoids, first);
    uvec4 shape = texelFetch(ellipsoids, first + 1);
    vec3 radii = uintBitsToFloat(shape.xyz);
    mat3 rotation = mat3(view.viewFromWorld);
    vec3 a = rotation * uintBitsToFloat(texelFetch(ellipsoids, first + 2).xyz);
    vec3 b = rotation * uintBitsToFloat(texelFetch(ellipsoids, first + 3).xyz);

    centre = toView(uintBitsToFloat(place.xyz));
    unitFromView = transpose(mat3(a / radii.x, b / radii.y, cross(a, b) / radii.z));
    rowAndColor = uvec2(place.w, shape.w);

    vec4 sphere = vec4(centre, radii.x);
    ivec4 bounds = pixelBounds(sphere);
    int corner = gl_VertexID % 6 - (gl_VertexID % 6 < 3 ? 0 : 2);
    vec2 pixel = mix(vec2(bounds.xy), vec2(bounds.zw + 1), vec2(corner & 1, corner >> 1));
    gl_Position = clipFromPixel(inFrustum(sphere) && !isEmpty(bounds) ? pixel : vec2(-1.0));
}
