#include "spatial/parallel.hpp"

#include <tbb/parallel_for.h>

namespace dewpoint {

void parallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& work) {
    const std::size_t pieces = (count + grain - 1) / grain;
    const auto doPiece = [&](std::size_t piece) {
        work(piece * grain, std::min(count, (piece + 1) * grain));
    };
    if (pieces == 1) {
        doPiece(0);
    } else {
        tbb::parallel_for(std::size_t{0}, pieces, doPiece);
    }
}

} // namespace dewpoint
