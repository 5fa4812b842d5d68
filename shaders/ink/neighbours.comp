#version 450 core
#extension GL_GOOGLE_include_directive : require

// Lists each site's neighbours on its own side of the surface.
#include "common/compute.glsl"
#include "ink/bins.glsl"
#include "ink/shapes.glsl"
#include "ink/sites.glsl"

layout(std430, binding = 0) writeonly buffer Neighbours { uint neighbours[]; };

void main() {
    uint index = invocationIndex();
    if (index >= siteCount) {
        return;
    }
    Shape shape = shapeAt(index);
    int found = 0;
    for (int pass = 0; pass < 18; ++pass) {
        for (uvec2 range = sitesInRow(shape.position, pass % 9); range.x < range.y; ++range.x) {
            Site other = siteAt(range.x);
            float gap = distance(other.position, shape.position);
            if (range.x != index && found < neighbourCount && gap < binSize && (gap < 1.4) == (pass < 9) &&
                dot(shape.normal, unpackDirection(other.normal)) > 0.1) {
                neighbours[int(index) * neighbourCount + found++] = range.x;
            }
        }
    }
    for (; found < neighbourCount; ++found) {
        neighbours[int(index) * neighbourCount + found] = index;
    }
}
