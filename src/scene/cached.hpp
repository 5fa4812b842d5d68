#pragma once

#include <optional>
#include <utility>

namespace dewpoint {

/// The last result of a computation, with the inputs that it came from.
template <typename Inputs, typename Result>
class Cached {
public:
    template <typename Compute>
    const Result& get(Inputs inputs, Compute compute) {
        if (!entry_ || !(entry_->first == inputs)) {
            entry_.reset(); // Results can be huge, so the old one goes first.
            entry_.emplace(std::move(inputs), compute());
        }
        return entry_->second;
    }

private:
    std::optional<std::pair<Inputs, Result>> entry_;
};

} // namespace dewpoint
