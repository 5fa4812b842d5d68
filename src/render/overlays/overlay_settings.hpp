#pragma once

#include "scene/settings.hpp"

namespace dewpoint {

struct OverlaySettings {
    bool visible = true;
    bool cell = true;
    bool axes = true;
    bool legend = true;
    double scale = 1;

    void bind(Binder& bind);
};

} // namespace dewpoint
