#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "ui/application.hpp"

namespace dewpoint {

int runWindowCommand(const Options& options) {
    if (!options.stored.files.empty()) {
        // The window can ask for data that has moved, so here that is no error.
        return runWindow(
            {.open = {.cacheBytes = options.cacheBytes()}, .scene = options.sceneFile()});
    }
    return runWindow({.open = options.openRequest(),
                      .settings = options.settings(),
                      .frame = options.frame.value_or(0)});
}

} // namespace dewpoint
