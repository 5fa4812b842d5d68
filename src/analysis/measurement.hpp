#pragma once

#include "spatial/lattice.hpp"

#include <span>
#include <vector>

namespace dewpoint {

/// Along a chain of points. Angles are in degrees; one that coincident points leave open is NaN.
struct Measurement {
    std::vector<double> distances; ///< From each point to the next.
    std::vector<double> angles;    ///< At each inner point.
    std::vector<double> dihedrals; ///< About each inner link; clockwise is positive, as by IUPAC.
};

/// Each link goes to the nearest image in the lattice.
Measurement measureChain(std::span<const glm::dvec3> points, const Lattice& lattice);

} // namespace dewpoint
