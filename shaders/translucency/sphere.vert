#version 450 core
#extension GL_GOOGLE_include_directive : require

// Covers a glyph with a point, drawn through the index buffer. Points have a greatest size, so
// with the macro QUADS it is a quad, and the indices are fetched here.
#include "common/sphere.glsl"
#include "glyphs/glyph_list.glsl"

layout(binding = 5) uniform usamplerBuffer backToFront;
layout(location = 0) flat out vec4 sphere;
layout(location = 1) flat out uint color;

void main() {
#ifdef QUADS
    int glyph = int(texelFetch(backToFront, gl_VertexID / 6).x);
#else
    int glyph = gl_VertexID;
#endif
    sphere = glyphSphere(glyph);
    color = glyphColor(glyph);
    ivec4 pixels = pixelBounds(sphere);
    vec4 box = vec4(pixels + ivec4(0, 0, 1, 1));
#ifdef QUADS
    int corner = quadCorner(gl_VertexID);
    gl_Position = clipFromPixel(vec2(box[2 * (corner & 1)], box[1 + (corner & 2)]));
#else
    // The bounds end at the screen's edge, so their middle is never clipped.
    gl_Position = clipFromPixel(0.5 * (box.xy + box.zw));
    gl_PointSize = max(max(box.z - box.x, box.w - box.y), 1.0);
#endif
    gl_Position = inFrustum(sphere) && !isEmpty(pixels) ? gl_Position : vec4(2.0, 2.0, 2.0, 1.0);
}
