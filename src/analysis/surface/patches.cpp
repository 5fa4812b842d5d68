#include "analysis/surface/patches.hpp"

#include "model/error.hpp"
#include "spatial/neighbour_search.hpp"

#include <glm/geometric.hpp>

#include <algorithm>

namespace dewpoint {
namespace {

constexpr std::size_t pitGrain = 1024;
/// In radians. Patches overlap by more than this when they are drawn, which closes such gaps.
constexpr double negligibleAngle = 2e-5;

using Corners = std::array<glm::dvec3, 3>;

/// In single precision, with a margin for that and for the overlap of patches.
glm::vec4 boundingSphere(const glm::dvec3& centre, double radius, double probeRadius) {
    const glm::vec3 rounded = centre;
    return {rounded, radius + glm::distance(glm::dvec3(rounded), centre) + 2e-3 * probeRadius};
}

/// Of the smallest sphere around three unit vectors, which also holds their spherical triangle.
glm::dvec3 enclosingCentre(const Corners& corners, const Cap& circumscribed) {
    for (int i = 0; i < 3; ++i) {
        const glm::dvec3& a = corners[(i + 1) % 3];
        const glm::dvec3& b = corners[(i + 2) % 3];
        if (glm::dot(a - corners[i], b - corners[i]) <= 0) {
            return (a + b) / 2.0;
        }
    }
    return circumscribed.axis * circumscribed.height;
}

/// The directions beyond the plane through three points, seen from the origin.
Cap beyond(const Corners& points, double radius) {
    const glm::dvec3 normal =
        glm::normalize(glm::cross(points[1] - points[0], points[2] - points[0]));
    const double height = glm::dot(normal, points[0]) / radius;
    return {height < 0 ? -normal : normal, std::abs(height)};
}

/// For caps no larger than a hemisphere.
bool overlap(const Cap& a, const Cap& b) {
    return glm::dot(a.axis, b.axis) >
           a.height * b.height - std::sqrt((1 - a.height * a.height) * (1 - b.height * b.height));
}

/// Shapes pits, and trims them by the probes around.
class PitMaker {
public:
    PitMaker(std::span<const AccessibleSphere> spheres, std::span<const RestingProbe> probes,
             const NeighbourSearch& search, double probeRadius)
        : spheres_(spheres), probes_(probes), search_(search), probeRadius_(probeRadius) {}

    void add(const RestingProbe& probe, MolecularSurface& part) const {
        Corners atoms;
        Corners corners;
        for (int i = 0; i < 3; ++i) {
            atoms[i] = spheres_[probe.atoms[i]].centre - probe.centre;
            corners[i] = glm::normalize(atoms[i]);
        }
        PitPatch pit{};
        for (int i = 0; i < 3; ++i) {
            const glm::dvec3 normal = glm::cross(corners[(i + 1) % 3], corners[(i + 2) % 3]);
            const double length = glm::length(normal);
            if (!(length > negligibleAngle)) {
                return;
            }
            pit.sides[i] = {normal / std::copysign(length, glm::dot(normal, corners[i])),
                            probe.atoms[i]};
        }
        const glm::dvec3 middle = enclosingCentre(corners, beyond(corners, 1));
        double reach = 0;
        for (const glm::dvec3& corner : corners) {
            reach = std::max(reach, glm::distance(corner, middle));
        }
        const glm::vec4 bounds = boundingSphere(probe.centre + probeRadius_ * middle,
                                                probeRadius_ * reach, probeRadius_);
        pit.centre = probe.centre - glm::dvec3(bounds);

        // Other probes can reach only what lies beyond the plane of the three atoms' centres.
        if (const Cap exposed = beyond(atoms, probeRadius_); exposed.height < 1) {
            const std::size_t first = part.cuts.size();
            addCuts(probe, pit, exposed, part.cuts);
            if (part.cuts.size() > first) {
                pit.firstCut = static_cast<std::uint32_t>(first);
                part.cuts.push_back(MolecularSurface::endOfCuts);
            }
        }
        part.pits.bounds.push_back(bounds);
        part.pits.shapes.push_back(pit);
    }

private:
    void addCuts(const RestingProbe& probe, const PitPatch& pit, const Cap& exposed,
                 std::vector<glm::vec4>& cuts) const {
        search_.findNear(probe.centre, [&](std::uint32_t other, double) {
            const glm::dvec3 offset = probes_[other].centre - probe.centre;
            const double distance = glm::length(offset);
            const Cap cut{offset / distance, distance / (2 * probeRadius_)};
            if (cut.height < negligibleAngle || cut.height >= 1 || !overlap(cut, exposed)) {
                return true;
            }
            // The probes at the other ends of the pit's own arcs may just touch its sides.
            const double outside = negligibleAngle - std::sqrt(1 - cut.height * cut.height);
            if (std::ranges::none_of(pit.sides, [&](const PitPatch::Side& side) {
                    return glm::dot(glm::dvec3(side.normal), cut.axis) < outside;
                })) {
                cuts.emplace_back(cut.axis, cut.height);
            }
            return true;
        });
    }

    std::span<const AccessibleSphere> spheres_;
    std::span<const RestingProbe> probes_;
    const NeighbourSearch& search_;
    double probeRadius_;
};

} // namespace

void addSaddle(Patches<SaddlePatch>& saddles, std::span<const AccessibleSphere> spheres,
               std::uint32_t atom, const Contour::Arc& arc, double probeRadius) {
    const Contour::Circle& circle = *arc.circle;
    const AccessibleSphere& first = spheres[atom];
    const AccessibleSphere& second = spheres[circle.cap.atom];
    const glm::dvec3& axis = circle.cap.axis;
    const glm::dvec3 centre = first.centre + first.radius * circle.cap.height * axis;
    const double orbit = first.radius * circle.radius;
    // Distance from the axis, and height along it.
    const auto contact = [&](const AccessibleSphere& sphere) {
        const double share = probeRadius / sphere.radius;
        return glm::dvec2(orbit * (1 - share), glm::dot(sphere.centre - centre, axis) * share);
    };
    const glm::dvec2 low = contact(first);
    const glm::dvec2 high = contact(second);
    const double half = (arc.end - arc.begin) / 2;
    if (half < negligibleAngle / 2 || high.y - low.y < negligibleAngle * probeRadius) {
        return;
    }

    // Of all points of the patch, its corners are the farthest from this centre.
    const double cosine = std::max(0.0, std::cos(half));
    const glm::dvec2 middle = (low + high) / 2.0 * glm::dvec2(cosine, 1);
    const auto reachTo = [&](const glm::dvec2& corner) {
        return glm::dot(corner - middle, corner - middle) + 2 * corner.x * middle.x * (1 - cosine);
    };
    const glm::vec4 bounds =
        boundingSphere(centre + middle.x * circle.spoke(arc.begin + half) + middle.y * axis,
                       std::sqrt(std::max(reachTo(low), reachTo(high))), probeRadius);
    saddles.bounds.push_back(bounds);
    saddles.shapes.push_back({.centre = centre - glm::dvec3(bounds),
                              .orbitRadius = static_cast<float>(orbit),
                              .axis = axis,
                              .widest = static_cast<float>(std::max(low.x, high.x)),
                              .low = static_cast<float>(low.y),
                              .high = static_cast<float>(high.y),
                              .atoms = {atom, circle.cap.atom}});
}

void addPits(MolecularSurface& surface, std::span<const AccessibleSphere> spheres,
             std::span<const RestingProbe> probes, const std::stop_token& stop) {
    std::vector<glm::vec3> centres(probes.size());
    std::ranges::transform(probes, centres.begin(), &RestingProbe::centre);
    const NeighbourSearch search(centres, Lattice(std::nullopt), 2 * surface.probeRadius);
    const PitMaker maker(spheres, probes, search, surface.probeRadius);
    std::vector<MolecularSurface> parts(probes.size() / pitGrain + 1);
    parallelFor(probes.size(), pitGrain, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end && !stop.stop_requested(); ++i) {
            maker.add(probes[i], parts[begin / pitGrain]);
        }
    });
    if (stop.stop_requested()) {
        throw Cancelled();
    }

    surface.pits.reserve(probes.size());
    for (MolecularSurface& part : parts) {
        for (PitPatch& pit : part.pits.shapes) {
            pit.firstCut += pit.firstCut > 0 ? static_cast<std::uint32_t>(surface.cuts.size()) : 0;
        }
        surface.pits.append(part.pits);
        surface.cuts.insert(surface.cuts.end(), part.cuts.begin(), part.cuts.end());
        part = {};
    }
}

} // namespace dewpoint
