#pragma once

#include "render/overlays/canvas.hpp"
#include "scene/camera.hpp"
#include "scene/scene.hpp"

namespace dewpoint {

struct PanelStyle {
    float textHeight; ///< In pixels. All other sizes follow from it.
    Color ink;
    Color paper;
};

Canvas drawAxes(const Camera& camera, const PanelStyle& style);

/// None if there is only one colour.
std::optional<Canvas> drawLegend(const Legend& legend, const PanelStyle& style);

} // namespace dewpoint
