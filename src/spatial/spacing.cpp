#include "spatial/spacing.hpp"

#include "spatial/bounds.hpp"
#include "spatial/particle_grid.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace dewpoint {
namespace {

float squared(const glm::vec3& vector) {
    return glm::dot(vector, vector);
}

/// For large data: all the particles around some of them, which saves sorting the rest.
std::vector<glm::vec3> centralPatch(std::span<const glm::vec3> positions) {
    constexpr std::size_t patchSize = 100'000;
    if (positions.size() <= 2 * patchSize) {
        return {positions.begin(), positions.end()};
    }
    std::vector<glm::vec3> sample = sampleOf(positions, 1 << 15);
    const glm::vec3 centre = sample[sample.size() / 3];
    const auto edge =
        sample.begin() + static_cast<std::ptrdiff_t>(sample.size() * patchSize / positions.size());
    std::ranges::nth_element(sample, edge, {}, [&](auto& p) { return squared(p - centre); });
    const float reach = squared(*edge - centre);
    std::vector<glm::vec3> patch;
    std::ranges::copy_if(positions, std::back_inserter(patch),
                         [&](const glm::vec3& p) { return squared(p - centre) <= reach; });
    return patch;
}

struct NearestSearch {
    const ParticleGrid& grid;
    std::span<const glm::vec3> positions;
    glm::vec3 point;
    float best = std::numeric_limits<float>::infinity();

    float gap(const GridNode& node) const {
        return squared(glm::clamp(point, node.centres.min, node.centres.max) - point);
    }

    void visit(std::size_t level, const GridNode& node) {
        if (level == 0) {
            for (const std::uint32_t i : std::span(grid.order).subspan(node.first, node.count)) {
                const float distance = squared(positions[i] - point);
                best = distance > 0 ? std::min(best, distance) : best;
            }
            return;
        }
        // The children that hold the point go first, so that the others are mostly pruned.
        for (const bool holding : {true, false}) {
            for (const GridNode& child :
                 std::span(grid.levels[level - 1]).subspan(node.first, node.count)) {
                if ((gap(child) == 0) == holding && gap(child) < best) {
                    visit(level - 1, child);
                }
            }
        }
    }
};

} // namespace

std::optional<float> contactDistance(std::span<const glm::vec3> positions) {
    const std::vector<glm::vec3> patch = centralPatch(positions);
    const ParticleGrid grid = buildParticleGrid(patch, {});
    std::vector<float> distances;
    for (const glm::vec3& point : sampleOf(patch, 2000)) {
        NearestSearch search{grid, patch, point};
        search.visit(grid.levels.size() - 1, grid.levels.back().front());
        if (std::isfinite(search.best)) {
            distances.push_back(search.best);
        }
    }
    if (distances.empty()) {
        return std::nullopt;
    }
    const auto decile = distances.begin() + static_cast<std::ptrdiff_t>(distances.size() / 10);
    std::ranges::nth_element(distances, decile);
    return std::sqrt(*decile);
}

} // namespace dewpoint
