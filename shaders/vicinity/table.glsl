#ifndef VICINITY_TABLE_GLSL
#define VICINITY_TABLE_GLSL

// Mirrors VicinityTable. A particle's place is its id in the G-buffer.
layout(binding = 9) uniform samplerBuffer tableSpheres; // Of influence, in the world.
layout(binding = 10) uniform isamplerBuffer groupStarts;
layout(binding = 11) uniform isamplerBuffer groupMembers;
layout(binding = 12) uniform usamplerBuffer tableColors;

// The first member, and one past the last. The particle itself is among them.
ivec2 groupOf(int place) { return ivec2(texelFetch(groupStarts, place).x, texelFetch(groupStarts, place + 1).x); }
bool hasNeighbours(ivec2 group) { return group.y - group.x > 1; }

#endif
