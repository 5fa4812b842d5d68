#version 450 core
#extension GL_GOOGLE_include_directive : require

// A triangle strip over the whole target, on the far plane.
void main() {
    gl_Position = vec4(2 * (gl_VertexID & 1) - 1, (gl_VertexID & 2) - 1, 1.0, 1.0);
}
