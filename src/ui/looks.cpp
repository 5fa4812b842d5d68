#include "ui/looks.hpp"

#include "render/renderer.hpp"

namespace dewpoint {
namespace {

std::string_view keyOf(std::string_view assignment) {
    return assignment.substr(0, assignment.find('='));
}

} // namespace

std::span<const Look> looks() {
    static constexpr Look all[] = {
        {"Paper", "Soft shadows on white, for print.", ""},
        {"Talk", "Bright on a dark ground with large lettering, for slides.",
         "background.color=#12161d light.brightness=1.15 light.gloss=0.55 shading.depth_cue=0.4 "
         "overlays.scale=1.4"},
        {"Matte", "No highlights and deep shadows, to show the shape of dense matter.",
         "light.gloss=0 shading.occlusion_strength=1.6 shading.unsharp_strength=1.5"},
        {"Ink", "A pen drawing in black and white.", "", "ink"},
        {"Fast", "Plain light, for the largest data and for remote desktops.",
         "shading.ambient_occlusion=false shading.outlines=false shading.unsharp=false "
         "shading.antialiasing=false"},
    };
    return all;
}

Settings Look::appliedTo(Settings settings) const {
    for (const Look& look : looks()) {
        if (parameterTable().value(settings, "mode") == Value(std::string(look.mode))) {
            settings.reset("mode");
        }
        for (const std::string_view assignment : splitWords(look.values)) {
            settings.reset(keyOf(assignment));
        }
    }
    for (const std::string_view assignment : splitWords(values)) {
        const std::string_view key = keyOf(assignment);
        const Parameter& parameter = parameterTable().at(key);
        if (Value value = parameter.parse(assignment.substr(key.size() + 1));
            value != parameter.defaultValue) {
            settings.set(key, std::move(value));
        }
    }
    if (!mode.empty()) {
        parameterTable().set(settings, "mode", mode);
    }
    return settings;
}

bool Look::isShownBy(const Settings& settings) const {
    return appliedTo(settings) == settings;
}

} // namespace dewpoint
