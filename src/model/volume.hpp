#pragma once

#include "model/cell.hpp"

#include <cstdint>
#include <vector>

namespace dewpoint {

/// A scalar field, sampled on a regular grid that may be skewed. Every value is finite.
struct Volume {
    glm::ivec3 size{0};
    glm::dvec3 origin{0};      ///< Where the first sample lies.
    glm::dmat3 steps{1.0};     ///< steps[0], [1] and [2] lead to the next sample along each axis.
    std::vector<float> values; ///< The first axis runs fastest.

    // summarise() sets the rest.
    float min = 0;
    float max = 0;
    double mean = 0;
    float background = 0; ///< The median on the grid's faces: the value outside the object.
    float level = 0;      ///< An iso-value that is likely to show the object.
    double smoothing = 0; ///< In voxels: what takes the steps out of a mask of two values.
    bool lobes = false;   ///< As of an orbital: the level's negative matters as much.

    std::size_t index(const glm::ivec3& at) const {
        return (static_cast<std::size_t>(at.z) * size.y + at.y) * size.x + at.x;
    }
    glm::dvec3 position(const glm::dvec3& at) const { return origin + steps * at; }
    /// From the first sample to the last.
    Cell extent() const;
    /// The edge of a cube as large as a voxel.
    double voxelLength() const;
    /// The value's distance from the background, in the volume's range. Shaders work with these, so
    /// that their limits hold for values of any size.
    float normalised(double value) const {
        const double range = static_cast<double>(max) - min;
        return range > 0 ? static_cast<float>((value - background) / range) : 0;
    }
    /// 1 if the inside of that iso-surface has the higher values, else -1.
    float insideSign(double isoValue) const { return isoValue >= background ? 1.0F : -1.0F; }
};

/// What the values are, which decides how a level is chosen.
enum class VolumeKind : std::uint8_t {
    Scan,    ///< Materials of different densities.
    Map,     ///< A noisy density, as from a microscope.
    Quantum, ///< An orbital, or a density with cusps.
};

void summarise(Volume& volume, VolumeKind kind);

} // namespace dewpoint
