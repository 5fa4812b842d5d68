#include "io/cell_shapes.hpp"

#include <cfloat>
#include <cmath>
#include <numbers>

namespace dewpoint::io {

std::optional<Cell> cellFromEdges(const glm::dmat3& edges, const Place& place,
                                  const glm::dvec3& origin) {
    for (const glm::dvec3& vector : {edges[0], edges[1], edges[2], origin})
        for (int axis = 0; axis < 3; ++axis)
            if (!(std::abs(vector[axis]) <= FLT_MAX))
                place.fail("the cell has a size that is not a finite number");
    if (edges == glm::dmat3(0.0))
        return std::nullopt;
    Cell cell{edges, origin};
    for (int axis = 0; axis < 3; ++axis)
        cell.periodic[axis] = edges[axis] != glm::dvec3(0.0);
    return cell;
}

std::optional<Cell> cellFromCosines(const glm::dvec3& lengths, const glm::dvec3& cosines,
                                    const Place& place) {
    if (lengths == glm::dvec3(0.0))
        return std::nullopt;
    const double sinGamma = std::sqrt(1 - cosines.z * cosines.z);
    const double cy = (cosines.x - cosines.y * cosines.z) / sinGamma;
    const double czSquared = 1 - cosines.y * cosines.y - cy * cy;
    constexpr double rounding = 1e-6;
    if (!(czSquared > -rounding))
        place.fail("the angles of the cell are impossible");
    return cellFromEdges({lengths.x * glm::dvec3(1, 0, 0),
                          lengths.y * glm::dvec3(cosines.z, sinGamma, 0),
                          lengths.z * glm::dvec3(cosines.y, cy, std::sqrt(std::abs(czSquared)))},
                         place);
}

std::optional<Cell> cellFromDegrees(const glm::dvec3& lengths, const glm::dvec3& degrees,
                                    const Place& place) {
    glm::dvec3 cosines(0.0);
    // Writers put 0 for an angle that they do not know, and a right angle should come out exact.
    for (int axis = 0; axis < 3; ++axis)
        if (degrees[axis] != 0 && degrees[axis] != 90)
            cosines[axis] = std::cos(degrees[axis] * std::numbers::pi / 180);
    return cellFromCosines(lengths, cosines, place);
}

glm::dmat3 tiltedEdges(const glm::dvec3& lengths, const glm::dvec3& tilts) {
    return {{lengths.x, 0, 0}, {tilts[0], lengths.y, 0}, {tilts[1], tilts[2], lengths.z}};
}

} // namespace dewpoint::io
