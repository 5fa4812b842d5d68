#pragma once

#include "scene/settings.hpp"

namespace dewpoint {

struct GlyphSettings {
    bool cullCells = true;
    bool cullGlyphs = true;
    bool quantize = true;
    bool cache = true;
    double budget = 256;     ///< In MB.
    double uploadLimit = 64; ///< In MB.

    void bind(Binder& bind);
};

} // namespace dewpoint
