#pragma once

#include "model/cell.hpp"

#include <cmath>
#include <optional>

namespace dewpoint {

/// The translations under which a frame repeats. An image counts steps along a, b and c.
/// Without a cell, and along an edge of no length, nothing repeats.
class Lattice {
public:
    explicit Lattice(const std::optional<Cell>& cell);

    bool periodic(int axis) const { return periodic_[axis]; }
    bool anyPeriodic() const { return periodic_[0] || periodic_[1] || periodic_[2]; }
    /// The distance between the two faces that the axis crosses.
    double width(int axis) const;
    /// The least width of a periodic axis; infinite if there is none.
    double leastWidth() const;
    glm::dvec3 centre() const { return origin_ + vectors_ * glm::dvec3(0.5); }

    glm::dvec3 fractional(const glm::dvec3& point) const { return inverse_ * (point - origin_); }
    glm::dvec3 shift(const glm::ivec3& image) const { return vectors_ * glm::dvec3(image); }

    /// The image that brings the point into the cell.
    glm::ivec3 wrapping(const glm::dvec3& point) const { return stepsBack(fractional(point)); }
    glm::dvec3 wrapped(const glm::dvec3& point) const { return point + shift(wrapping(point)); }
    /// The image that brings an offset into the cell that is centred on zero.
    glm::ivec3 centring(const glm::dvec3& offset) const {
        return stepsBack(inverse_ * offset + 0.5);
    }
    /// The image that makes an offset shortest. In a tilted cell that may not be centring().
    glm::ivec3 shortening(const glm::dvec3& offset) const;
    glm::dvec3 shortest(const glm::dvec3& offset) const {
        return offset + shift(shortening(offset));
    }

private:
    glm::ivec3 stepsBack(const glm::dvec3& place) const {
        // The limit keeps sums of images in range for particles that have flown far away.
        constexpr double limit = 1 << 28;
        glm::ivec3 steps(0);
        for (int axis = 0; axis < 3; ++axis) {
            const double along = place[axis];
            if (periodic_[axis] && (along < 0 || along >= 1) && std::abs(along) < limit) {
                steps[axis] = -static_cast<int>(std::floor(along));
            }
        }
        return steps;
    }

    glm::dmat3 vectors_{1.0};
    glm::dmat3 inverse_{1.0};
    glm::dvec3 origin_{0.0};
    std::array<bool, 3> periodic_{};
};

} // namespace dewpoint
