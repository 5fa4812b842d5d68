#version 450 core
#extension GL_GOOGLE_include_directive : require

// The base of each site's cone: a square in the tangent plane.
#include "ink/placement.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(binding = 9) uniform usamplerBuffer cones;

layout(location = 0) out vec3 inView;
layout(location = 1) out vec2 inDisc;
layout(location = 2) flat out vec2 sag; // Along the ray, at the rim on each principal axis.
layout(location = 3) flat out uint atom;

void main() {
    uint index = texelFetch(cones, gl_VertexID / 4).x;
    Shape shape = shapeAt(index);
    vec2 curvatures = clamp(vec2(shape.major, shape.minor), -0.7, 4.0);
    // Wide enough to leave no gaps, but not to jut out of a thin ridge.
    vec2 radii = min(vec2(0.92), 0.7 / max(curvatures, 0.1));
    inDisc = vec2(2 * (gl_VertexID & 1) - 1, (gl_VertexID & 2) - 1);
    vec3 offset = mat2x3(shape.direction, cross(shape.normal, shape.direction)) * (inDisc * radii);
    inView = viewFromDrawing(shape.position + offset);
    float facing = -dot(turnToView(shape.normal), sightTo(viewFromDrawing(shape.position)));
    sag = 0.5 * unit * curvatures * radii * radii / max(facing, 0.35);
    atom = siteAt(index).atom;
    gl_Position = clipFromPixel(pixelFromView(inView)) * planeScale(inView.z);
}
