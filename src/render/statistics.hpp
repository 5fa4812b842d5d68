#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace dewpoint {

struct FrameStatistics {
    struct Figure {
        std::string name;
        double value = 0;
    };

    std::size_t particles = 0;
    std::size_t cells = 0;
    std::size_t cellsVisible = 0;
    std::size_t glyphsDrawn = 0;
    std::size_t bytesUploaded = 0;
    std::vector<Figure> passes; ///< In milliseconds; empty unless timing is on.
    std::vector<Figure> extras; ///< Counts that only the current mode has.
};

} // namespace dewpoint
