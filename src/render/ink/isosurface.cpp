#include "render/ink/isosurface.hpp"

#include "render/ink/ink_settings.hpp"
#include "render/ink/spline.hpp"
#include "scene/mode.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>

namespace dewpoint {
namespace {

constexpr int brickSize = 4;
constexpr float unbounded = 1e30F;

template <typename Visit>
void forEach(const glm::ivec3& first, const glm::ivec3& last, const Visit& visit) {
    for (int z = first.z; z <= last.z; ++z) {
        for (int y = first.y; y <= last.y; ++y) {
            for (int x = first.x; x <= last.x; ++x) {
                visit(glm::ivec3(x, y, z));
            }
        }
    }
}

} // namespace

void Isosurface::load(double smoothing) {
    // Rays interpolate linearly, which would show the voxels of a coarse volume as facets.
    constexpr double smoothVoxels = 4e6;
    Volume spline = splineCoefficients(*source_, smoothing);
    const int longest = std::max({spline.size.x, spline.size.y, spline.size.z});
    const double finest = std::cbrt(smoothVoxels / static_cast<double>(spline.values.size()));
    grid_ = sampleSpline(std::move(spline),
                         std::max(std::min(static_cast<int>(finest), 2048 / longest), 1));
    for (float& value : grid_.values) {
        value = source_->normalised(value);
    }
    values_.resize(grid_.size);
    values_.write(GL_RED, GL_FLOAT, grid_.values.data());

    bricks_ = (grid_.size - 2) / brickSize + 1;
    brickRanges_.clear();
    forEach(glm::ivec3(0), bricks_ - 1, [&](const glm::ivec3& brick) {
        glm::vec2 range(unbounded, -unbounded);
        forEach(brick * brickSize, glm::min((brick + 1) * brickSize, grid_.size - 1),
                [&](const glm::ivec3& at) {
                    const float value = grid_.values[grid_.index(at)];
                    range = {std::min(range.x, value), std::max(range.y, value)};
                });
        brickRanges_.push_back(range);
    });
    grid_.values = std::vector<float>();
    smoothing_ = smoothing;
    outside_.reset();
}

void Isosurface::findClearances() {
    constexpr std::uint32_t farthest = 255;
    std::vector<std::uint32_t> clearances;
    for (const glm::vec2& range : brickRanges_) {
        const auto crosses = [&](float level) { return range.x <= level && level <= range.y; };
        clearances.push_back(crosses(outside_->x) || crosses(outside_->y) ? 0 : farthest);
    }
    // A sweep each way finds every brick's chessboard distance.
    const Volume layout{.size = bricks_};
    for (const bool forward : {true, false}) {
        forEach(glm::ivec3(0), bricks_ - 1, [&](const glm::ivec3& turn) {
            const glm::ivec3 brick = forward ? turn : bricks_ - 1 - turn;
            std::uint32_t& least = clearances[layout.index(brick)];
            forEach(glm::max(brick - 1, 0), glm::min(brick + 1, bricks_ - 1),
                    [&](const glm::ivec3& other) {
                        least = std::min(least, clearances[layout.index(other)] + 1);
                    });
        });
    }
    clearances_.resize(bricks_);
    clearances_.write(GL_RED_INTEGER, GL_UNSIGNED_INT, clearances.data());
}

void Isosurface::draw(RenderContext& context) {
    const auto& frame = context.scene.frame;
    if (!frame || !frame->volume) {
        if (source_) {
            *this = {};
        }
        return;
    }
    const auto settings = context.settings.get<IsosurfaceSettings>();
    const std::string mode = context.settings.get<ModeSettings>().mode;
    if (!settings.visible || mode == "ink" || mode == "volume") {
        return;
    }
    context.timer.begin("isosurface");
    if (frame->volume != source_ || settings.smoothing != smoothing_) {
        source_ = frame->volume;
        smoothing_ = -1; // In case loading fails.
        load(settings.smoothing);
    }
    const double level = settings.level.value_or(source_->level);
    const bool bothSigns = settings.bothSigns.value_or(source_->lobes);
    glm::vec2 outside(-unbounded, unbounded);
    if (bothSigns) {
        outside = {source_->normalised(-std::abs(level)), source_->normalised(std::abs(level))};
    } else {
        outside[source_->insideSign(level) > 0 ? 1 : 0] = source_->normalised(level);
    }
    if (outside != outside_) {
        outside_ = outside;
        findClearances();
    }

    const glm::dmat3 gridFromWorld = glm::inverse(grid_.steps);
    const glm::mat3 gridFromView =
        glm::mat3(gridFromWorld) *
        glm::transpose(glm::mat3(context.viewport.uniforms().viewFromWorld));
    context.gbuffer.beginWriting();
    values_.bind(2);
    clearances_.bind(3);
    drawScreen(context.screenProgram("ink/isosurface.frag")
                   .set("brickSize", brickSize)
                   .set("eyeInGrid",
                        glm::vec3(gridFromWorld * (context.view.camera.position - grid_.origin)))
                   .set("gridX", gridFromView[0])
                   .set("gridY", gridFromView[1])
                   .set("gridZ", gridFromView[2])
                   .set("outside", outside)
                   .set("lowColor", (bothSigns ? settings.negativeColor : settings.color).srgb())
                   .set("highColor", settings.color.srgb()));
}

} // namespace dewpoint
