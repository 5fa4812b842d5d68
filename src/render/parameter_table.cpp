#include "render/debug_views.hpp"
#include "render/glyphs/glyph_settings.hpp"
#include "render/ink/ink_settings.hpp"
#include "render/metaballs/field.hpp"
#include "render/overlays/overlay_settings.hpp"
#include "render/peeling/peeling_technique.hpp"
#include "render/renderer.hpp"
#include "render/shading/shading_settings.hpp"
#include "render/translucency/translucency.hpp"
#include "render/vicinity/vicinity_technique.hpp"
#include "render/volume/volume_settings.hpp"
#include "render/walking/walking_technique.hpp"
#include "scene/cluster_settings.hpp"
#include "scene/coloring.hpp"
#include "scene/mode.hpp"
#include "scene/particle_layers.hpp"
#include "scene/particle_types.hpp"
#include "scene/surface_stage.hpp"
#include "scene/view_filters.hpp"

namespace dewpoint {

const ParameterTable& parameterTable() {
    static const ParameterTable all = [] {
        ParameterTable table;
        table.add<ModeSettings>();
        table.add<ParticleSettings>();
        table.add<TranslucencySettings>();
        table.add<MetaballSettings>();
        table.add<VicinitySettings>();
        table.add<WalkingSettings>();
        table.add<PeelingSettings>();
        table.add<VolumeSettings>();
        table.add<SurfaceSettings>();
        table.add<InkSettings>();
        table.add<IsosurfaceSettings>();

        table.add<ColorSettings>();
        table.add<TypeSettings>();

        table.add<ClusterSettings>();
        table.add<NucleationSettings>();
        table.add<SelectionSettings>();
        table.add<SliceSettings>();
        table.add<PeriodicSettings>();

        table.add<ShadingSettings>();
        table.add<BackgroundSettings>();
        table.add<OverlaySettings>();
        table.add<CameraSettings>();

        table.add<GlyphSettings>();
        table.add<GridSettings>();
        table.add<SortSettings>();
        table.add<DebugSettings>();
        return table;
    }();
    return all;
}

} // namespace dewpoint
