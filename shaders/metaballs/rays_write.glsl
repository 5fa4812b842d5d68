#ifndef METABALLS_RAYS_WRITE_GLSL
#define METABALLS_RAYS_WRITE_GLSL

// For the passes of RayTiles::advance().
#include "metaballs/rays.glsl"

layout(std430, binding = 0) buffer Unfinished { uint unfinished[]; };
uniform ivec2 rayTiling; // A tile's side, and the tiles in a row.

layout(location = 0) out vec4 storedRay;

void storeRay(vec4 state) {
    storedRay = state;
    if (goesOn(state)) {
        ivec2 tile = ivec2(gl_FragCoord.xy / float(rayTiling.x));
        atomicAdd(unfinished[tile.y * rayTiling.y + tile.x], 1u);
    }
}

#endif
