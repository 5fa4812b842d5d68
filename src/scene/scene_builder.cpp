#include "scene/scene_builder.hpp"

#include "io/trajectory.hpp"
#include "model/error.hpp"
#include "scene/cached.hpp"
#include "scene/coloring.hpp"
#include "scene/mode.hpp"
#include "scene/particle_layers.hpp"
#include "scene/particle_types.hpp"
#include "spatial/spacing.hpp"

namespace dewpoint {
namespace {

using FrameAndSettings = std::pair<std::shared_ptr<const Frame>, Settings>;

/// The settings that move, resize or hide particles.
Settings geometrySettings(const Settings& settings) {
    Settings part = settings.subset("particles.radius particles.scale grid.");
    for (const auto& [key, value] : settings.values()) {
        if (key.starts_with("type.") && (key.ends_with(".radius") || key.ends_with(".visible"))) {
            part.set(key, value);
        }
    }
    return part;
}

} // namespace

struct SceneBuilder::State {
    std::shared_ptr<Trajectory> trajectory;
    std::optional<float> guessedRadius;
    Cached<FrameAndSettings, Radii> radii;
    Cached<FrameAndSettings, std::vector<ParticleType>> types;
    Cached<FrameAndSettings, std::shared_ptr<const ParticleGeometry>> geometry;
    Cached<FrameAndSettings, Coloring> coloring;

    /// For particles with neither radius nor element. It is the same whichever frame comes first.
    float guessRadius(const Frame& frame, std::size_t frameIndex, const std::stop_token& stop) {
        if (guessedRadius) {
            return *guessedRadius;
        }
        const auto contactIn = [&](std::size_t index) {
            return contactDistance(!trajectory || index == frameIndex
                                       ? frame.positions
                                       : trajectory->frame(index, stop)->positions);
        };
        std::optional<float> contact = contactIn(0);
        // A gas often starts on a wide lattice, which says nothing of the particles' size.
        constexpr std::size_t quickToRead = 1'000'000;
        if (trajectory && frame.size() < quickToRead && trajectory->hasFrame(1, stop)) {
            if (const auto later = contactIn(1); later && (!contact || *later < 0.8F * *contact)) {
                contact = later;
            }
        }
        contact = contact ? contact : contactDistance(frame.positions);
        if (contact) {
            guessedRadius = 0.54F * *contact; // The typical neighbour is a little farther away.
        }
        return guessedRadius.value_or(0.5F);
    }
};

SceneBuilder::SceneBuilder(std::shared_ptr<Trajectory> trajectory)
    : state_(std::make_unique<State>(std::move(trajectory))) {}

SceneBuilder::~SceneBuilder() = default;

Scene SceneBuilder::build(std::shared_ptr<const Frame> frame, std::size_t frameIndex,
                          const Settings& settings, const std::stop_token& stop) {
    State& state = *state_;
    const FrameAndSettings shape{frame, geometrySettings(settings)};
    const Radii& radii = state.radii.get(shape, [&] {
        return particleRadii(*frame, settings,
                             [&] { return state.guessRadius(*frame, frameIndex, stop); });
    });
    const Coloring& coloring = state.coloring.get({frame, settings.subset(coloringKeys)},
                                                  [&] { return colorParticles(*frame, settings); });
    if (stop.stop_requested()) {
        throw Cancelled();
    }
    const auto& geometry = state.geometry.get(shape, [&] {
        return buildGeometry(frame, radii, visibleRows(*frame, settings), settings);
    });

    Scene scene{.frameIndex = frameIndex, .legend = coloring.legend};
    scene.types =
        state.types.get({frame, settings.subset("particles.radius particles.scale type.")},
                        [&] { return describeTypes(*frame, radii, settings); });
    // Surfaces are made translucent as a whole, by the renderer.
    const bool blended = settings.get<ParticleSettings>().opacity < 1 &&
                         settings.get<ModeSettings>().mode == "spheres";
    (blended ? scene.translucent : scene.particles) = {geometry, coloring.colors};
    scene.frame = std::move(frame);
    scene.bounds = framedBounds(scene);
    return scene;
}

} // namespace dewpoint
