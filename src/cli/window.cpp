#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "ui/application.hpp"

namespace dewpoint {

int runWindowCommand(const Options& options) {
    return runWindow({.open = options.openRequest(),
                      .settings = options.settings(),
                      .frame = options.frame.value_or(0)});
}

} // namespace dewpoint
