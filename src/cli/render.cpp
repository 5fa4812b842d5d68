#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "export/picture.hpp"
#include "gl/context.hpp"
#include "scene/scene_builder.hpp"

namespace dewpoint {

void runRender(const Options& options) {
    const Settings settings = options.settings();
    const glm::ivec2 size = options.pictureSize();
    const auto trajectory = std::make_shared<Trajectory>(options.openRequest());
    options.checkOutputs(*trajectory);
    const std::size_t index = options.frameIndex(*trajectory);
    const Scene scene = SceneBuilder(trajectory).build(trajectory->frame(index), index, settings);
    const Camera camera = resolveCamera(settings, scene.bounds, 1.0 * size.x / size.y);
    const View view{camera.following(scene.followed), size};

    const gl::HeadlessContext context;
    Renderer renderer;
    std::vector<float> depth;
    writePicture(options.output, renderPicture(renderer, scene, settings, view,
                                               options.depth.empty() ? nullptr : &depth));
    if (!options.depth.empty()) {
        writeDepth(options.depth, depth, size);
    }
}

} // namespace dewpoint
