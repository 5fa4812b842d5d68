#pragma once

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace dewpoint {

using Json = nlohmann::ordered_json;

/// Text that is not UTF-8, as file names may be, does not fail the command.
inline void printJson(const Json& json) {
    fmt::print("{}\n", json.dump(2, ' ', false, Json::error_handler_t::replace));
}

} // namespace dewpoint
