#include "model/error.hpp"
#include "render/ellipsoids/ellipsoid_technique.hpp"
#include "render/glyphs/glyph_renderer.hpp"
#include "render/ink/ink_technique.hpp"
#include "render/metaballs/metaball_technique.hpp"
#include "render/surface/surface_techniques.hpp"

namespace dewpoint {
namespace {

class SphereTechnique final : public Technique {
public:
    void drawOpaque(RenderContext& context) override { context.particles.drawSpheres(context); }
    bool hasSurface() const override { return false; }
};

} // namespace

std::unique_ptr<Technique> makeTechnique(std::string_view mode) {
    if (mode == "spheres") {
        return std::make_unique<SphereTechnique>();
    }
    if (mode == "metaballs") {
        return std::make_unique<MetaballTechnique>();
    }
    if (mode == "ellipsoids") {
        return std::make_unique<EllipsoidTechnique>();
    }
    if (mode == "sas") {
        return makeAccessibleSurface();
    }
    if (mode == "ses") {
        return makeExcludedSurface();
    }
    if (mode == "ink") {
        return makeInkTechnique();
    }
    throw UsageError("unknown mode '" + std::string(mode) + "'");
}

} // namespace dewpoint
