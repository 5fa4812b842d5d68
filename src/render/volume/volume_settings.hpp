#pragma once

#include "scene/settings.hpp"

namespace dewpoint {

enum class DensitySpace : std::uint8_t { Image, Object };
enum class VolumeColors : std::uint8_t { Transfer, Particles };

/// Of the modes `sliced` and `volume`.
struct VolumeSettings {
    std::string transfer =
        "0.1:#3b6fb6:0,0.9:#4f9fd8:0.1,1.5:#8fd0c8:0.15,2:#f6c453:0.5,2.8:#d1402a:0.9";
    double opacity = 1;
    VolumeColors colors = VolumeColors::Transfer;
    bool lit = true;
    DensitySpace space = DensitySpace::Image;
    double spacing = 0.3;
    std::optional<int> resolution;

    void bind(Binder& bind);
};

} // namespace dewpoint
