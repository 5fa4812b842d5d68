#version 450 core

// Only the depth test matters.
void main() {}
