#ifndef COMMON_COMPUTE_GLSL
#define COMMON_COMPUTE_GLSL

layout(local_size_x = 64) in;

// Program::dispatch() folds long dispatches into rows, and rounds their length up.
uint groupIndex() { return gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x; }
uint invocationIndex() { return groupIndex() * gl_WorkGroupSize.x + gl_LocalInvocationID.x; }

#endif
