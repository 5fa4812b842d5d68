#ifndef INK_BINS_GLSL
#define INK_BINS_GLSL

// The lookup table of the sorted sites. A surface leaves most of space empty, so rows of bins are
// hashed into the table; along x, neighbouring bins stay neighbours. Mirrors SiteBins.
layout(binding = 6) uniform usamplerBuffer binStarts;
uniform float binSize;
uniform uint rowMask;   // The number of places at which a row can start, less one.
uniform ivec2 rowSteps; // Far enough apart that no two of nine neighbouring rows meet.

const uint rowLength = 4096u; // More bins than any drawing is wide.

uint binOf(vec3 point, ivec2 rowShift) {
    uvec3 bin = uvec3(clamp(point / binSize + float(rowLength / 2u), 1.0, float(rowLength - 2u)));
    uvec2 row = (bin.yz + uvec2(rowShift)) * uvec2(rowSteps);
    return ((row.x + row.y) & rowMask) + bin.x;
}

// The first and the end of the sites in one of the nine rows of three bins around the point.
uvec2 sitesInRow(vec3 point, int row) {
    int bin = int(binOf(point, ivec2(row % 3, row / 3) - 1));
    return uvec2(texelFetch(binStarts, bin - 1).x, texelFetch(binStarts, bin + 2).x);
}

#endif
