#pragma once

#include <glm/common.hpp>
#include <glm/vec3.hpp>

#include <limits>

namespace dewpoint {

/// An axis-aligned box. It starts empty.
struct Box {
    glm::vec3 min{std::numeric_limits<float>::infinity()};
    glm::vec3 max{-std::numeric_limits<float>::infinity()};

    bool empty() const { return min.x > max.x; }
    glm::vec3 centre() const { return 0.5F * min + 0.5F * max; }
    glm::vec3 size() const { return max - min; }
    /// Bits 0, 1 and 2 of the index choose the far side along x, y and z.
    glm::vec3 corner(int index) const {
        return {index & 1 ? max.x : min.x, index & 2 ? max.y : min.y, index & 4 ? max.z : min.z};
    }
    Box grown(float margin) const { return {min - margin, max + margin}; }

    void add(const glm::vec3& point) {
        min = glm::min(min, point);
        max = glm::max(max, point);
    }
    void add(const Box& other) {
        min = glm::min(min, other.min);
        max = glm::max(max, other.max);
    }
};

} // namespace dewpoint
