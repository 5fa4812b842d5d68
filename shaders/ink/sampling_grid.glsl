#ifndef INK_SAMPLING_GRID_GLSL
#define INK_SAMPLING_GRID_GLSL

// The grid on which the surface is looked for. It is centred, and its rows are whole words of bits.
uniform ivec3 samples;
uniform float sampleStep;

ivec3 sampleOf(uint index) {
    int row = int(index) / samples.x;
    return ivec3(int(index) % samples.x, row % samples.y, row / samples.y);
}

vec3 samplePosition(ivec3 at) { return (vec3(at) - 0.5 * vec3(samples - 1)) * sampleStep; }

#endif
