#pragma once

#include "scene/scene.hpp"

namespace dewpoint {

/// Where a row is drawn: of its periodic images the nearest. If hidden, where the file has it.
glm::dvec3 drawnPlace(const Scene& scene, std::size_t row, const glm::dvec3& near);

/// Along its periodic axes it is centred on a followed cluster, as the particles are.
std::optional<Cell> drawnCell(const Scene& scene);

} // namespace dewpoint
