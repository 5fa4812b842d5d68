#pragma once

#include "render/statistics.hpp"

#include <chrono>
#include <string_view>

namespace dewpoint {

/// Times passes by the clock, finishing each: unlike timer queries, that counts the CPU's share.
class PassTimer {
public:
    /// With no list, it does nothing.
    explicit PassTimer(std::vector<FrameStatistics::Figure>* passes) : passes_(passes) {}

    /// Ends the running pass and starts this one, if named. Passes of one name add up.
    void begin(std::string_view name);

private:
    std::vector<FrameStatistics::Figure>* passes_;
    std::string running_;
    std::chrono::steady_clock::time_point start_;
};

} // namespace dewpoint
