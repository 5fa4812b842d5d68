#include "render/metaballs/metaball_technique.hpp"

#include "render/glyphs/glyph_renderer.hpp"
#include "render/metaballs/field.hpp"

namespace dewpoint {

void MetaballTechnique::drawOpaque(RenderContext& context) {
    const Field field(context.settings);
    if (field.coreRadius() > 0) {
        context.particles.drawSpheres(context, field.coreRadius());
    }
    context.particles.listVisible(context, field.influence());
    const gl::Program& march =
        context.shaders.get("glyphs/tile_runs.vert metaballs/march.frag" + field.macros());
    field.setUniforms(march);
    context.particles.drawListed(context, {"metaballs", march});
}

} // namespace dewpoint
