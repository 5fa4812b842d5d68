#pragma once

#include <span>
#include <string_view>

namespace dewpoint {

/// The name that a misspelt word most likely means. Empty if there are no names.
std::string_view nearestName(std::string_view word, std::span<const std::string_view> names);

} // namespace dewpoint
