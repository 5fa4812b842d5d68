#pragma once

#include "render/support/ray_caster.hpp"

namespace dewpoint::test {

/// The solvent-excluded surface by its definition: what no probe covers, of very many that are set
/// down on the atoms and in the grooves between them. It knows nothing of arcs or patches.
class RolledProbe {
public:
    /// Probes stand that far apart on the atoms, and a tenth of it in the grooves.
    RolledProbe(const std::vector<Ball>& atoms, double probeRadius, double spacing);

    /// For a ray that starts in the solvent. Infinite if it misses.
    double hit(const Ray& ray) const;

private:
    void rollOn(std::size_t atom, double spacing);
    /// Calls the visitor with the probes that may contain the point.
    template <typename Visit>
    void forProbesNear(const glm::dvec3& point, Visit visit) const;
    glm::ivec3 cellOf(const glm::dvec3& point) const;
    std::size_t indexOf(const glm::ivec3& cell) const;

    double probeRadius_;
    std::vector<Ball> grown_; ///< No probe has its centre within one of these.
    glm::dvec3 origin_;
    glm::ivec3 counts_;
    std::vector<std::vector<glm::vec3>> cells_;
};

} // namespace dewpoint::test
