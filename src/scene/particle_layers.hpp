#pragma once

#include "scene/scene.hpp"
#include "scene/settings.hpp"

namespace dewpoint {

struct GridSettings {
    std::optional<int> resolution;

    void bind(Binder& bind);
};

/// Sorts particles of a frame into a grid: those rows, or all. The radii are by row.
std::shared_ptr<const ParticleGeometry>
buildGeometry(const std::shared_ptr<const Frame>& frame, const Radii& radii,
              std::optional<std::vector<std::uint32_t>> rows, const Settings& settings);

/// The rows of the visible types; none if that is all of them.
std::optional<std::vector<std::uint32_t>> visibleRows(const Frame& frame, const Settings& settings);

/// What the camera frames: the particles, and their cell unless it dwarfs them.
Box framedBounds(const Scene& scene);

} // namespace dewpoint
