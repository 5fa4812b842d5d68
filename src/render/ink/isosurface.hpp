#pragma once

#include "gl/texture_3d.hpp"
#include "model/volume.hpp"
#include "render/technique.hpp"

namespace dewpoint {

/// Draws the iso-surface of the frame's volume, if it has one, into the G-buffer.
class Isosurface {
public:
    void draw(RenderContext& context);

private:
    void load(double smoothing);
    void findClearances();

    std::shared_ptr<const Volume> source_;
    double smoothing_ = 0;
    Volume grid_; ///< Without its values.
    glm::ivec3 bricks_{0};
    std::vector<glm::vec2> brickRanges_;
    std::optional<glm::vec2> outside_; ///< The range of values that the clearances are for.
    gl::Texture3D values_{GL_R32F};
    gl::Texture3D clearances_{GL_R8UI, GL_NEAREST};
};

} // namespace dewpoint
