#include "spatial/particle_grid.hpp"

#include "spatial/bounds.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace dewpoint {
namespace {

constexpr int maxResolution = 1024;
constexpr double particlesPerCell = 44;
constexpr std::uint32_t joinedCount = 16;

/// Moves bit k of a cell coordinate to bit 3k.
constexpr auto spreadBits = [] {
    std::array<std::uint32_t, maxResolution> table{};
    for (std::uint32_t value = 1; value < table.size(); ++value) {
        table[value] = (table[value >> 1] << 3) | (value & 1);
    }
    return table;
}();

struct CellKeys {
    CellKeys(const Box& box, int resolution) : origin(box.min), last(resolution - 1.0F) {
        const glm::vec3 size = box.size();
        cellSize = std::clamp(std::max({size.x, size.y, size.z}) / resolution, 1e-30F, 1e30F);
        scale = 1 / cellSize;
        bits = 3 * std::bit_width(static_cast<unsigned>(resolution - 1));
    }

    /// Strays fall into the outermost cells.
    std::uint32_t operator()(const glm::vec3& point) const {
        const glm::ivec3 cell = glm::clamp((point - origin) * scale, 0.0F, last);
        return spreadBits[cell.x] | spreadBits[cell.y] << 1 | spreadBits[cell.z] << 2;
    }

    glm::vec3 origin;
    float last;
    float cellSize;
    float scale;
    int bits;
};

/// Aims at the density that the typical particle sees, which for a droplet is not the mean.
int chooseResolution(std::span<const glm::vec3> positions, const Box& box) {
    constexpr int probeResolution = 16;
    const CellKeys keyOf(box, probeResolution);
    const std::vector<glm::vec3> sample = sampleOf(positions, 8192);
    std::vector<std::uint32_t> counts(std::size_t{1} << keyOf.bits);
    double pairs = 0;
    for (const glm::vec3& point : sample) {
        pairs += 2.0 * counts[keyOf(point)]++;
    }
    const auto sampled = static_cast<double>(sample.size());
    const double companions = pairs / (sampled * sampled) * static_cast<double>(positions.size());
    const double resolution = probeResolution * std::cbrt(companions / particlesPerCell);
    return static_cast<int>(std::lround(resolution));
}

struct Level {
    std::vector<GridNode> nodes;
    std::vector<std::uint32_t> keys;
};

Level findCells(const Indices& keys) {
    Level cells;
    const auto total = static_cast<std::uint32_t>(keys.size());
    for (std::uint32_t first = 0, end = 0; first < total; first = end) {
        const std::uint32_t key = keys[first];
        const std::uint32_t limit = std::min(total, first + ParticleGrid::maxCellCount);
        while (end < limit && keys[end] == key) {
            ++end;
        }
        if (!cells.nodes.empty() && cells.keys.back() >> 6 == key >> 6 &&
            end - cells.nodes.back().first <= joinedCount) {
            cells.nodes.back().count += end - first;
        } else {
            cells.nodes.push_back({.first = first, .count = end - first});
            cells.keys.push_back(key);
        }
    }
    return cells;
}

Level groupByParent(const Level& children) {
    Level parents;
    for (std::uint32_t i = 0; i < children.nodes.size(); ++i) {
        const std::uint32_t key = children.keys[i] >> 3;
        if (parents.keys.empty() || parents.keys.back() != key) {
            parents.nodes.push_back({.first = i});
            parents.keys.push_back(key);
        }
        GridNode& parent = parents.nodes.back();
        parent.centres.add(children.nodes[i].centres);
        parent.maxRadius = std::max(parent.maxRadius, children.nodes[i].maxRadius);
        ++parent.count;
    }
    return parents;
}

} // namespace

ParticleGrid buildParticleGrid(std::span<const glm::vec3> positions, const Radii& radii,
                               int resolution, Sorter& sorter) {
    ParticleGrid grid;
    if (positions.empty()) {
        return grid;
    }
    grid.bulk = bulkBoundsOf(positions);
    if (resolution == 0) {
        resolution = chooseResolution(positions, grid.bulk);
    }
    const CellKeys keyOf(grid.bulk, std::clamp(resolution, 1, maxResolution));
    grid.cellSize = keyOf.cellSize;

    Indices keys(positions.size());
    parallelFor(keys.size(), particleGrain, [&](std::size_t begin, std::size_t end) {
        std::transform(&positions[begin], positions.data() + end, &keys[begin], keyOf);
    });
    grid.order = sorter.sort(keys, keyOf.bits);

    Level level = findCells(keys);
    parallelFor(level.nodes.size(), 1024, [&](std::size_t begin, std::size_t end) {
        for (std::size_t index = begin; index < end; ++index) {
            GridNode cell = level.nodes[index];
            for (const std::uint32_t i : std::span(grid.order).subspan(cell.first, cell.count)) {
                cell.centres.add(positions[i]);
                cell.maxRadius = std::max(cell.maxRadius, radii[i]);
            }
            level.nodes[index] = cell;
        }
    });
    while (level.nodes.size() > 1) {
        Level parents = groupByParent(level);
        grid.levels.push_back(std::move(level.nodes));
        level = std::move(parents);
    }
    grid.levels.push_back(std::move(level.nodes));
    return grid;
}

} // namespace dewpoint
