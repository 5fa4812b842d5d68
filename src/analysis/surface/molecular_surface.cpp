#include "analysis/surface/molecular_surface.hpp"

#include "analysis/surface/patches.hpp"
#include "model/error.hpp"
#include "spatial/neighbour_search.hpp"

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include <algorithm>
#include <bit>
#include <numeric>

namespace dewpoint {
namespace {

constexpr std::size_t atomGrain = 256;
/// A probe of 10 Å in a protein gives some 6,000. Far more means that the units are not ångström.
constexpr std::size_t maxNeighbours = 20'000;

/// Moves an atom by about the rounding error of its coordinates. In a perfect lattice four and
/// more spheres meet in a point; after this they do not, by a margin that doubles resolve, so all
/// atoms agree on their common nodes. Coincident atoms stay so.
glm::dvec3 nudged(const glm::vec3& centre, double radius) {
    std::uint64_t state = 0;
    const auto stir = [&](std::uint64_t word) {
        state = (state + word + 0x9e3779b97f4a7c15) * 0xbf58476d1ce4e5b9;
        state = (state ^ state >> 31) * 0x94d049bb133111eb;
        state ^= state >> 29;
        return static_cast<double>(state >> 11) * 0x1p-53 - 0.5;
    };
    for (int axis = 0; axis < 3; ++axis) {
        stir(std::bit_cast<std::uint32_t>(centre[axis] + 0.0F)); // The sum turns -0 into 0.
    }
    return glm::dvec3(centre) + 4e-7 * radius * glm::dvec3{stir(0), stir(0), stir(0)};
}

/// What a run of atoms adds. An arc or node belongs to the lowest of its atoms.
struct Part {
    Patches<SaddlePatch> saddles;
    std::vector<RestingProbe> probes;
};

class SurfaceBuilder {
public:
    SurfaceBuilder(std::span<const glm::vec3> centres, std::span<const float> radii,
                   double probeRadius)
        : centres_(centres), probeRadius_(probeRadius),
          search_(centres, Lattice(std::nullopt),
                  2.000002 * (std::ranges::max(radii) + probeRadius)) {
        spheres_.reserve(centres.size());
        for (std::size_t i = 0; i < centres.size(); ++i) {
            const double radius = radii[i] + probeRadius;
            spheres_.push_back({nudged(centres[i], radius), radius});
        }
    }

    std::span<const AccessibleSphere> spheres() const { return spheres_; }

    /// Returns false if the atom lies within another.
    bool findCaps(std::uint32_t atom, std::vector<Cap>& caps) const {
        const AccessibleSphere& own = spheres_[atom];
        caps.clear();
        return !search_.findNear(centres_[atom], [&](std::uint32_t other, double) {
            const AccessibleSphere& sphere = spheres_[other];
            const glm::dvec3 offset = sphere.centre - own.centre;
            const double squared = glm::dot(offset, offset);
            const double sum = own.radius + sphere.radius;
            const double excess = sphere.radius - own.radius;
            if (squared <= excess * excess) {
                return excess < 0 || (excess == 0 && other >= atom);
            }
            if (squared < sum * sum) {
                const double inverse = 1 / std::sqrt(squared);
                const double height = (squared - sum * excess) * inverse / (2 * own.radius);
                caps.push_back({offset * inverse, std::clamp(height, -1.0, 1.0), other});
            }
            if (caps.size() > maxNeighbours) {
                throw UsageError(fmt::format(
                    "surface.probe_radius: with {:g}, an atom has over {} neighbours; choose a "
                    "probe of about the size of the particles",
                    probeRadius_, maxNeighbours));
            }
            return true;
        });
    }

    void addPatches(std::uint32_t atom, const Contour& contour, Part& part) const {
        const AccessibleSphere& own = spheres_[atom];
        for (const Contour::Arc& arc : contour.arcs()) {
            const Contour::Circle& circle = *arc.circle;
            if (circle.cap.atom < atom) {
                continue;
            }
            addSaddle(part.saddles, spheres_, atom, arc, probeRadius_);
            if (arc.endAtom != Contour::noAtom && arc.endAtom > atom) {
                const glm::dvec3 direction =
                    circle.cap.height * circle.cap.axis + circle.radius * circle.spoke(arc.end);
                part.probes.push_back(
                    {own.centre + own.radius * direction, {atom, circle.cap.atom, arc.endAtom}});
            }
        }
    }

private:
    std::span<const glm::vec3> centres_;
    double probeRadius_;
    NeighbourSearch search_;
    std::vector<AccessibleSphere> spheres_;
};

} // namespace

MolecularSurface buildMolecularSurface(std::span<const glm::vec3> centres,
                                       std::span<const float> radii, double probeRadius,
                                       SurfaceDetail detail, const std::stop_token& stop) {
    MolecularSurface surface{.probeRadius = probeRadius};
    if (centres.empty()) {
        return surface;
    }
    const SurfaceBuilder builder(centres, radii, probeRadius);
    const bool patched = detail == SurfaceDetail::Patches && probeRadius > 0;
    surface.areas.resize(centres.size());
    std::vector<Part> parts(centres.size() / atomGrain + 1);
    parallelFor(centres.size(), atomGrain, [&](std::size_t begin, std::size_t end) {
        std::vector<Cap> caps;
        Contour contour;
        for (auto atom = static_cast<std::uint32_t>(begin); atom < end; ++atom) {
            if (stop.stop_requested() || !builder.findCaps(atom, caps)) {
                continue;
            }
            contour.build(caps);
            const double radius = builder.spheres()[atom].radius;
            surface.areas[atom] = static_cast<float>(contour.exposedArea() * radius * radius);
            if (patched) {
                builder.addPatches(atom, contour, parts[begin / atomGrain]);
            }
        }
    });
    if (stop.stop_requested()) {
        throw Cancelled();
    }
    surface.area = std::accumulate(surface.areas.begin(), surface.areas.end(), 0.0);

    std::vector<RestingProbe> probes;
    for (Part& part : parts) {
        surface.saddles.append(part.saddles);
        probes.insert(probes.end(), part.probes.begin(), part.probes.end());
        part = {};
    }
    addPits(surface, builder.spheres(), probes, stop);
    return surface;
}

} // namespace dewpoint
