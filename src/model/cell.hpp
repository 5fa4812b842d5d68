#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>

#include <array>

namespace dewpoint {

/// The simulation cell: a parallelepiped.
struct Cell {
    glm::dmat3 vectors{0.0}; ///< vectors[0], [1] and [2] are the edges a, b and c.
    glm::dvec3 origin{0.0};
    std::array<bool, 3> periodic{true, true, true};

    /// Bits 0, 1 and 2 of the index step along a, b and c.
    glm::dvec3 corner(int index) const {
        return origin + vectors * glm::dvec3(index & 1, (index >> 1) & 1, (index >> 2) & 1);
    }

    bool operator==(const Cell&) const = default;
};

} // namespace dewpoint
