#pragma once

#include "model/frame.hpp"

#include <string_view>

namespace dewpoint::test {

struct Outcome {
    std::vector<Frame> frames; ///< Those that could be read.
    std::string error;         ///< The first; empty if there is none.
    std::string violation;     ///< A promise that reading broke; empty if there is none.
};

/// Reads any bytes as a file of that format, or of whichever is recognised if the name is empty.
Outcome exercise(std::string_view content, std::string_view formatName);

} // namespace dewpoint::test
