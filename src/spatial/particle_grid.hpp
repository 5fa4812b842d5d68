#pragma once

#include "model/box.hpp"
#include "spatial/sorter.hpp"

#include <span>

namespace dewpoint {

/// The particles' radii: one for all, or one for each.
struct Radii {
    float common = 1;
    std::vector<float> each; ///< Empty where all have the common radius.

    float operator[](std::size_t index) const { return each.empty() ? common : each[index]; }
};

/// A cell of the grid, or a group of nodes of the level below.
struct GridNode {
    Box centres; ///< Tight around the particles' centres.
    float maxRadius = 0;
    std::uint32_t first = 0; ///< Into ParticleGrid::order for a cell, else into the level below.
    std::uint32_t count = 0;
};

/// Particles sorted into the cells of a regular grid, in Morton order, with an octree on top.
/// Only occupied cells exist. Crowded ones are split, and nearly empty neighbours joined.
struct ParticleGrid {
    static constexpr std::uint32_t maxCellCount = 256;

    Indices order; ///< The particles' indices, cell by cell.
    /// Level 0 holds the cells and the last level one root. No levels if there are no particles.
    std::vector<std::vector<GridNode>> levels;
    Box bulk; ///< Bounds of the centres, without far strays.
    float cellSize = 0;

    std::span<const GridNode> cells() const {
        return levels.empty() ? std::span<const GridNode>{} : levels.front();
    }
};

/// The resolution counts cells along the longest side; 0 chooses it from the density.
ParticleGrid buildParticleGrid(std::span<const glm::vec3> positions, const Radii& radii,
                               int resolution = 0, Sorter& sorter = cpuSorter());

} // namespace dewpoint
