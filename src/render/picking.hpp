#pragma once

#include "gl/texture.hpp"
#include "render/viewport.hpp"

namespace dewpoint {

/// What a G-buffer shows at a pixel of the picture, counted from the top left. The ids are in the
/// first channel of their texture.
std::optional<Pick> pickFrom(const gl::Texture& depths, const gl::Texture& ids,
                             const Viewport& viewport, const Scene& scene, glm::ivec2 pixel);

} // namespace dewpoint
