#include "render/overlays/overlay_settings.hpp"

namespace dewpoint {

void OverlaySettings::bind(Binder& bind) {
    bind.group("Overlays");
    bind(visible, {.key = "overlays.visible",
                   .label = "Show overlays",
                   .help = "Switches the cell, axes, legend and labels together."});
    bind(cell,
         {.key = "overlays.cell", .label = "Cell", .help = "The outline of the simulation cell."});
    bind(axes, {.key = "overlays.axes", .label = "Axes", .help = "The directions of x, y and z."});
    bind(legend, {.key = "overlays.legend",
                  .label = "Legend",
                  .help = "What the colours mean, where there are several."});
    bind(scale, {.key = "overlays.scale",
                 .label = "Size",
                 .help = "Multiplies the size of text and lines.",
                 .min = 0.3,
                 .max = 4,
                 .advanced = true});
}

} // namespace dewpoint
