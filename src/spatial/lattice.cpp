#include "spatial/lattice.hpp"

#include <glm/geometric.hpp>
#include <glm/matrix.hpp>

#include <algorithm>
#include <limits>

namespace dewpoint {
namespace {

/// A unit vector at right angles to two edges, either of which may be zero.
glm::dvec3 perpendicular(const glm::dvec3& first, const glm::dvec3& second) {
    glm::dvec3 best = glm::cross(first, second);
    if (glm::length(best) == 0) {
        const glm::dvec3 edge = first + second;
        best = std::abs(edge.x) > std::abs(edge.z) ? glm::dvec3(-edge.y, edge.x, 0)
                                                   : glm::dvec3(0, -edge.z, edge.y);
    }
    return glm::length(best) > 0 ? glm::normalize(best) : glm::dvec3(1, 0, 0);
}

} // namespace

Lattice::Lattice(const std::optional<Cell>& cell) {
    if (!cell) {
        return;
    }
    glm::dmat3 vectors = cell->vectors;
    std::array<bool, 3> periodic = cell->periodic;
    double lengths = 1;
    for (int axis = 0; axis < 3; ++axis) {
        if (glm::length(vectors[axis]) == 0) {
            vectors[axis] = perpendicular(vectors[(axis + 1) % 3], vectors[(axis + 2) % 3]);
            periodic[axis] = false;
        }
        lengths *= glm::length(vectors[axis]);
    }
    if (std::abs(glm::determinant(vectors)) > 1e-9 * lengths) {
        vectors_ = vectors;
        inverse_ = glm::inverse(vectors);
        origin_ = cell->origin;
        periodic_ = periodic;
    }
}

double Lattice::width(int axis) const {
    return 1 / glm::length(glm::transpose(inverse_)[axis]);
}

double Lattice::leastWidth() const {
    double least = std::numeric_limits<double>::infinity();
    for (int axis = 0; axis < 3; ++axis) {
        least = periodic_[axis] ? std::min(least, width(axis)) : least;
    }
    return least;
}

glm::ivec3 Lattice::shortening(const glm::dvec3& offset) const {
    const glm::ivec3 first = centring(offset);
    double shortest = glm::length(offset + shift(first));
    // A shorter offset spans at most shortest / width cells along an axis.
    glm::ivec3 reach(0);
    for (int axis = 0; axis < 3; ++axis) {
        reach[axis] =
            periodic_[axis] ? static_cast<int>(std::min(shortest / width(axis) + 0.5, 8.0)) : 0;
    }
    glm::ivec3 best = first;
    for (int c = -reach.z; c <= reach.z; ++c) {
        for (int b = -reach.y; b <= reach.y; ++b) {
            for (int a = -reach.x; a <= reach.x; ++a) {
                const glm::ivec3 image = first + glm::ivec3(a, b, c);
                const double length = glm::length(offset + shift(image));
                if (length < shortest) {
                    shortest = length;
                    best = image;
                }
            }
        }
    }
    return best;
}

} // namespace dewpoint
