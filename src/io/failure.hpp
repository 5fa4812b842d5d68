#pragma once

#include "model/error.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <stop_token>
#include <string>
#include <string_view>

// Readers state the place and the cause of a failure; InputFile adds the file's name.
namespace dewpoint::io {

/// The data ends inside a frame, as when a run crashed or is still going.
class CutShort : public Error {
public:
    using Error::Error;
};

/// A line counted from 1 or a byte counted from 0.
struct Place {
    std::string_view unit;
    std::uint64_t number = 0;

    [[noreturn]] void fail(std::string_view cause) const {
        throw Error(fmt::format("{} {}: {}", unit, number, cause));
    }
    [[noreturn]] void cutShort(std::string_view cause) const {
        throw CutShort(fmt::format("{} {}: {}", unit, number, cause));
    }
};

inline Place atLine(std::uint64_t line) {
    return {"line", line};
}

inline Place atByte(std::uint64_t offset) {
    return {"byte", offset};
}

/// For a frame that is no longer what the index found.
[[noreturn]] inline void failAsRewritten(const Place& place) {
    place.fail("the file has been rewritten since it was opened");
}

inline void throwIfStopped(const std::stop_token& stop) {
    if (stop.stop_requested())
        throw Cancelled();
}

} // namespace dewpoint::io
