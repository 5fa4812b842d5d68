#ifndef INK_COUNTERS_GLSL
#define INK_COUNTERS_GLSL

// Of one view. Mirrors InkedSurface::Counts.
layout(std430, binding = 0) buffer Counters {
    uint coneCount;
    uint startCount;
    uint pieceCount;
    uint markCount;
    uint largestArea; // Of any cone or mark so far, in pixels.
};

void noteArea(uint area) {
    if (area > 1024u) {
        atomicMax(largestArea, area);
    }
}

#endif
