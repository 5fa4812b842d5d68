#include "render/ink/inked_surface.hpp"

#include <glm/geometric.hpp>
#include <glm/packing.hpp>
#include <glm/trigonometric.hpp>

namespace dewpoint {
namespace {

/// Mirrors shaders/ink/marks.glsl.
struct Mark {
    glm::vec2 from;
    glm::vec2 to;
    glm::vec2 distances;
    std::uint32_t widths;
    std::uint32_t nudge;
};

/// From each site near a contour, in each direction. Sites lie about a spacing apart along it.
constexpr int traceSteps = 2;
constexpr float traceStride = 0.48F;

} // namespace

void InkedSurface::prepare(RenderContext& context, const InkSettings& settings,
                           const SurfacePlan& plan, std::shared_ptr<const ImplicitField> field,
                           bool carry) {
    carry = carry && plan.ofVolume == plan_.ofVolume;
    settings_ = settings;
    plan_ = plan;
    const bool moved = sites_.update(
        context.shaders, context.timer,
        {std::move(field), plan.level, settings.spacing, settings.detail, settings.maxSteps},
        carry);
    steps_ = moved ? static_cast<int>(sites_.energies().size()) : 0;

    const InkStyle& style = plan.style;
    const glm::dvec3 direction = settings.hatchDirection;
    hatching_.update(
        context.shaders, context.timer, sites_, moved,
        {.followCurvature = style.hatches == Hatches::Curvature,
         .layers = style.hatches == Hatches::None ? 0U : 1U + style.crossHatches,
         .direction = glm::length(direction) > 0 ? glm::normalize(direction) : glm::dvec3(0, 0, 1),
         .gap = static_cast<float>(settings.hatchGap),
         .crossAngle = static_cast<float>(glm::radians(settings.crossAngle)),
         .smoothing = settings.smoothing});
}

const gl::Program& InkedSurface::placed(const RenderContext& context,
                                        const gl::Program& program) const {
    return sites_.bind(program)
        .set("originInView", glm::vec3(context.viewport.toView(sites_.field().centre)))
        .set("unit", sites_.spacing());
}

void InkedSurface::drawQuads(const gl::Program& program, unsigned count) {
    if (count > quadCapacity_) {
        std::vector<std::uint32_t> indices;
        for (unsigned quad = 0; quad < count + count / 4; ++quad) {
            for (const unsigned corner : {0, 1, 2, 2, 1, 3}) {
                indices.push_back(4 * quad + corner);
            }
        }
        quadIndices_.assign(indices);
        quadCapacity_ = count + count / 4;
    }
    if (count > 0) {
        program.use();
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, quadIndices_.name());
        glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(6 * count), GL_UNSIGNED_INT, nullptr);
        glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 0);
    }
}

void InkedSurface::splatCones(RenderContext& context) {
    context.timer.begin("ink cones");
    counters_.fill(sizeof(Counts));
    cones_.reserve(sizeof(unsigned) * sites_.count());
    starts_.reserve(sizeof(unsigned) * sites_.count());
    counters_.bindStorage(0);
    cones_.bindStorage(1);
    starts_.bindStorage(2);
    placed(context, context.shaders.get("ink/select.comp")).dispatch(sites_.count());
    counts_ = counters_.read<Counts>();

    coneDepth_.resize(context.viewport.size());
    coneAtoms_.resize(context.viewport.size());
    framebuffer_.target({&coneAtoms_}, &coneDepth_);
    glDisable(GL_BLEND);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LESS);
    glDepthMask(GL_TRUE);
    glClear(GL_DEPTH_BUFFER_BIT);
    cones_.bindTexture(9);
    drawQuads(placed(context, context.shaders.get("ink/cone.vert ink/cone.frag")), counts_.cones);
}

void InkedSurface::layDown(RenderContext& context, const gl::Texture* picture) {
    context.timer.begin("ink paper");
    context.gbuffer.beginWriting();
    if (picture) {
        framebuffer_.target({&context.gbuffer.surface(), picture}, &context.gbuffer.depth());
    }
    sites_.field().atomRows.bindTexture(9);
    coneDepth_.bind(12);
    coneAtoms_.bind(13);
    drawScreen(context.screenProgram("ink/paper.frag")
                   .set("atomCount", static_cast<unsigned>(sites_.field().atomCount))
                   .set("color", plan_.paper.srgb()));
    glDisable(GL_DEPTH_TEST);
}

void InkedSurface::makeMarks(RenderContext& context) {
    marks_.reserve(sizeof(Mark) * (std::size_t{2} * traceSteps * counts_.starts + counts_.cones +
                                   hatching_.segmentCount()));
    marks_.bindImage(0);
    counters_.bindStorage(0);
    context.gbuffer.bindForReading();
    coneDepth_.bind(12);
    sites_.openness().bindTexture(11);
    const auto shade = [&](const char* words, const gl::Buffer& items, unsigned count) {
        items.bindTexture(10);
        placed(context, context.shaders.get(words))
            .set("itemCount", count)
            .set("brightness", settings_.brightness)
            .set("contrast", settings_.contrast)
            .set("occlusion", settings_.occlusion)
            .set("lightInk", static_cast<int>(plan_.paper.dark() && !plan_.ink.dark()))
            .set("weight", settings_.weight * (plan_.seeThrough ? 0.6 : 1))
            .set("gap", settings_.hatchGap)
            .dispatch(count);
    };
    context.timer.begin("ink tones");
    if (plan_.style.stipples) {
        shade("ink/shade.comp", cones_, counts_.cones);
        record(context, "stipples");
    }
    if (hatching_.segmentCount() > 0) {
        hatching_.points().bindTexture(9);
        shade("ink/shade.comp HATCHES", hatching_.segments(), hatching_.segmentCount());
        record(context, "hatches");
    }
    if (plan_.style.contours) {
        context.timer.begin("ink contours");
        starts_.bindTexture(10);
        placed(context, sites_.fieldProgram(context.shaders, "ink/contour.comp"))
            .set("itemCount", counts_.starts)
            .set("pen", settings_.lineWidth * context.view.size.y / 1000)
            .set("approachSteps", 2)
            .set("traceSteps", traceSteps)
            .set("stride", traceStride)
            .dispatch(counts_.starts);
        record(context, "contours");
    }
    counts_ = counters_.read<Counts>();
}

void InkedSurface::record(RenderContext& context, const char* style) {
    if (!context.view.drawing) {
        return;
    }
    const unsigned first = counts_.marks;
    counts_ = counters_.read<Counts>();
    std::vector<Mark> marks(counts_.marks - first);
    placed(context, context.shaders.get("ink/trim.comp"))
        .set("firstItem", first)
        .set("itemCount", static_cast<unsigned>(marks.size()))
        .dispatch(marks.size());
    marks_.read(sizeof(Mark) * first, marks.data(), sizeof(Mark) * marks.size());

    const auto inPicture = [&](glm::vec2 pixel) {
        pixel += glm::vec2(context.viewport.uniforms().offset);
        return glm::vec2(pixel.x, static_cast<float>(context.view.size.y) - pixel.y);
    };
    Drawing::Layer layer{plan_.number, style, plan_.ink};
    for (const Mark& mark : marks) {
        const glm::vec2 widths = glm::unpackHalf2x16(mark.widths);
        if (const float width = (widths.x + widths.y) / 2; width > 0) {
            layer.strokes.push_back({inPicture(mark.from), inPicture(mark.to), width});
        }
    }
    context.view.drawing->layers.push_back(std::move(layer));
}

void InkedSurface::drawStrokes(RenderContext& context, const gl::Texture& picture) {
    makeMarks(context);
    context.timer.begin("ink strokes");
    coverage_.resize(context.viewport.size());
    framebuffer_.target({&coverage_});
    const glm::vec4 bare(0);
    glClearBufferfv(GL_COLOR, 0, &bare.x);
    glEnable(GL_BLEND);
    glBlendEquation(GL_MAX);
    marks_.bindTexture(9);
    drawQuads(placed(context, context.shaders.get("ink/mark.vert ink/mark.frag")), counts_.marks);
    glBlendEquation(GL_FUNC_ADD);

    framebuffer_.target({&picture});
    blendOver();
    coverage_.bind(9);
    drawScreen(context.screenProgram("ink/lay_ink.frag").set("color", plan_.ink.srgb()));
    glDisable(GL_BLEND);
}

} // namespace dewpoint
