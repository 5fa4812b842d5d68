#ifndef PEELING_ID_LIST_GLSL
#define PEELING_ID_LIST_GLSL

// The kernels that a ray is in (4.2), as 16-bit places in the list of its tile. A ray's state holds
// the distance of its last crossing, 1, that crossing's key, and the length of this list.
uniform int listSize;

struct IdList {
    uvec4 front;
    uvec4 back;
    int count; // Negative once the list has overflowed; the tile's whole list then stands in.
};

layout(location = 1) out uvec4 storedFront;
layout(location = 2) out uvec4 storedBack;

IdList emptyList() { return IdList(uvec4(0u), uvec4(0u), 0); }

// Shifting keeps the list in registers, which an indexed array would not be.
void pushIf(bool wanted, inout IdList list, int id) {
    uvec4 back = list.back << 16 | uvec4(list.front.w, list.back.xyz) >> 16;
    uvec4 front = list.front << 16 | uvec4(id, list.front.xyz >> 16);
    int count = list.count < 0 || list.count == listSize ? -1 : list.count + 1;
    list = IdList(wanted ? front : list.front, wanted ? back : list.back, wanted ? count : list.count);
}

int pop(inout IdList list) {
    int id = int(list.front.x & 0xffffu);
    list.front = list.front >> 16 | uvec4(list.front.yzw, list.back.x) << 16;
    list.back = list.back >> 16 | uvec4(list.back.yzw, 0u) << 16;
    return id;
}

void storeList(IdList list) {
    storedFront = list.front;
    storedBack = list.back;
}

#endif
