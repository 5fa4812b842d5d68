#pragma once

#include "io/failure.hpp"
#include "model/cell.hpp"

#include <optional>

namespace dewpoint::io {

/// Nothing if all edges are zero. An edge of zero is not periodic. Fails unless all is finite.
std::optional<Cell> cellFromEdges(const glm::dmat3& edges, const Place& place,
                                  const glm::dvec3& origin = glm::dvec3(0.0));

/// With a along x and b in the xy plane. The angles are α, β and γ.
std::optional<Cell> cellFromCosines(const glm::dvec3& lengths, const glm::dvec3& cosines,
                                    const Place& place);
std::optional<Cell> cellFromDegrees(const glm::dvec3& lengths, const glm::dvec3& degrees,
                                    const Place& place);

/// The edges of a LAMMPS or HOOMD box, whose tilts xy, xz and yz are given as lengths.
glm::dmat3 tiltedEdges(const glm::dvec3& lengths, const glm::dvec3& tilts);

} // namespace dewpoint::io
