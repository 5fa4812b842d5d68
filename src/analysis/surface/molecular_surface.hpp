#pragma once

#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <array>
#include <cstdint>
#include <span>
#include <stop_token>
#include <vector>

namespace dewpoint {

/// What the probe sweeps while it rolls on two atoms. Mirrored in shaders/surface/saddle.glsl.
struct SaddlePatch {
    glm::vec3 centre; ///< Of the probe's orbit, from the centre of the patch's bounds.
    float orbitRadius;
    glm::vec3 axis; ///< From the first atom to the second.
    float widest;   ///< The radius of the larger circle of contact.
    float low;      ///< Where the probe touches the first atom, along the axis from the centre.
    float high;
    std::array<std::uint32_t, 2> atoms;
};

/// The probe's imprint where it rests on three atoms. Mirrored in shaders/surface/pit.glsl.
struct PitPatch {
    struct Side {
        glm::vec3 normal;   ///< Of the plane through the probe's centre, inwards.
        std::uint32_t atom; ///< At the opposite corner.
    };

    glm::vec3 centre;       ///< Of the probe, from the centre of the patch's bounds.
    std::uint32_t firstCut; ///< Into MolecularSurface::cuts; 0 if it has none.
    std::array<Side, 3> sides;
};

template <typename Patch>
struct Patches {
    std::vector<glm::vec4> bounds; ///< A sphere around each: centre and radius.
    std::vector<Patch> shapes;

    std::size_t size() const { return shapes.size(); }
    void reserve(std::size_t count) {
        bounds.reserve(count);
        shapes.reserve(count);
    }
    void append(const Patches& more) {
        bounds.insert(bounds.end(), more.bounds.begin(), more.bounds.end());
        shapes.insert(shapes.end(), more.shapes.begin(), more.shapes.end());
    }
};

/// The solvent-excluded surface is the outside of the atoms' own spheres and these patches.
struct MolecularSurface {
    /// Ends each pit's run of cuts.
    static constexpr glm::vec4 endOfCuts{0, 0, 0, 2};

    double probeRadius = 0;
    std::vector<float> areas; ///< Each atom's solvent-accessible area.
    double area = 0;          ///< Their sum.

    Patches<SaddlePatch> saddles;
    Patches<PitPatch> pits;
    /// Other probes take from a pit the directions u with dot(u, cut.xyz) > cut.w.
    std::vector<glm::vec4> cuts{endOfCuts};
};

enum class SurfaceDetail : std::uint8_t { Areas, Patches };

/// By the contour-buildup method, on all cores. Closed cavities count; periodic images do not.
/// Throws Cancelled, and UsageError if the probe dwarfs the distances between the atoms.
MolecularSurface buildMolecularSurface(std::span<const glm::vec3> centres,
                                       std::span<const float> radii, double probeRadius,
                                       SurfaceDetail detail, const std::stop_token& stop = {});

} // namespace dewpoint
