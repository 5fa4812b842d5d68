#include "scene/particle_layers.hpp"

#include "scene/particle_types.hpp"

#include <glm/geometric.hpp>

#include <algorithm>

namespace dewpoint {

void GridSettings::bind(Binder& bind) {
    bind.group("Performance");
    bind(resolution,
         {.key = "grid.resolution",
          .label = "Grid resolution",
          .help = "Cells along the longest side. Unset, a cell holds some 44 particles.",
          .min = 1,
          .max = 1024,
          .advanced = true});
}

std::shared_ptr<const ParticleGeometry>
buildGeometry(const std::shared_ptr<const Frame>& frame, const Radii& radii,
              std::optional<std::vector<std::uint32_t>> rows, const Settings& settings) {
    auto geometry = std::make_shared<ParticleGeometry>();
    if (rows) {
        auto positions = std::make_shared<std::vector<glm::vec3>>();
        positions->reserve(rows->size());
        geometry->radii.common = radii.common;
        for (const std::uint32_t row : *rows) {
            positions->push_back(frame->positions[row]);
            if (!radii.each.empty()) {
                geometry->radii.each.push_back(radii.each[row]);
            }
        }
        geometry->positions = std::move(positions);
        geometry->rows = std::move(*rows);
    } else {
        geometry->positions = {frame, &frame->positions};
        geometry->radii = radii;
    }
    geometry->grid = buildParticleGrid(*geometry->positions, geometry->radii,
                                       settings.get<GridSettings>().resolution.value_or(0));
    return geometry;
}

std::optional<std::vector<std::uint32_t>> visibleRows(const Frame& frame,
                                                      const Settings& settings) {
    const TypeColumn types(frame);
    std::vector<bool> visible;
    for (const std::string& name : types.names()) {
        visible.push_back(settings.get<TypeSettings>(name).visible);
    }
    if (std::ranges::count(visible, false) == 0) {
        return std::nullopt;
    }
    std::vector<std::uint32_t> rows;
    for (std::uint32_t row = 0; row < frame.size(); ++row) {
        if (visible[types[row]]) {
            rows.push_back(row);
        }
    }
    return rows;
}

Box framedBounds(const Scene& scene) {
    Box particles;
    for (const ParticleLayer* layer : scene.layers()) {
        if (!layer->empty()) {
            const ParticleGrid& grid = layer->geometry->grid;
            particles.add(grid.bulk.grown(grid.levels.back().front().maxRadius));
        }
    }
    Box both = particles;
    for (int corner = 0; scene.frame->cell && corner < 8; ++corner) {
        both.add(glm::vec3(scene.frame->cell->corner(corner)));
    }
    const bool dwarfed =
        !particles.empty() && glm::length(both.size()) > 1.5F * glm::length(particles.size());
    return dwarfed ? particles : both;
}

} // namespace dewpoint
