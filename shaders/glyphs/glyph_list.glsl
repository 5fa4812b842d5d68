#ifndef GLYPHS_GLYPH_LIST_GLSL
#define GLYPHS_GLYPH_LIST_GLSL

// Mirrors GlyphList.
layout(binding = 3) uniform samplerBuffer glyphSpheres; // In view space.
layout(binding = 4) uniform usamplerBuffer glyphTags;

vec4 glyphSphere(int glyph) { return texelFetch(glyphSpheres, glyph); }
uint glyphId(int glyph) { return texelFetch(glyphTags, glyph).x; }
uint glyphColor(int glyph) { return texelFetch(glyphTags, glyph).y; }

#endif
