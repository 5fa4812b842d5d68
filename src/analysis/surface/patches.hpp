#pragma once

#include "analysis/surface/contour.hpp"
#include "analysis/surface/molecular_surface.hpp"

namespace dewpoint {

/// An atom's sphere, grown by the probe's radius.
struct AccessibleSphere {
    glm::dvec3 centre;
    double radius;
};

/// A place where the probe touches three atoms: a node of the graph of arcs.
struct RestingProbe {
    glm::dvec3 centre;
    std::array<std::uint32_t, 3> atoms;
};

/// Adds the patch for an arc on that atom's sphere, unless it is too small to see.
void addSaddle(Patches<SaddlePatch>& saddles, std::span<const AccessibleSphere> spheres,
               std::uint32_t atom, const Contour::Arc& arc, double probeRadius);

/// Fills in the surface's pits and cuts. Throws Cancelled.
void addPits(MolecularSurface& surface, std::span<const AccessibleSphere> spheres,
             std::span<const RestingProbe> probes, const std::stop_token& stop);

} // namespace dewpoint
