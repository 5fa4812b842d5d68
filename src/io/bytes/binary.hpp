#pragma once

#include "io/bytes/source.hpp"
#include "io/failure.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace dewpoint::io {

template <typename Value>
Value load(const char* bytes, std::endian order) {
    std::array<char, sizeof(Value)> copy;
    std::memcpy(copy.data(), bytes, sizeof(Value));
    if (order != std::endian::native)
        std::reverse(copy.begin(), copy.end());
    return std::bit_cast<Value>(copy);
}

/// Reads the numbers of a header in turn. Throws CutShort at the end of the data.
class BinaryReader {
public:
    BinaryReader(const Source& source, std::uint64_t offset, std::endian order,
                 std::stop_token stop = {})
        : source_(source), offset_(offset), order_(order), stop_(std::move(stop)) {}

    std::uint64_t offset() const { return offset_; }
    Place place() const { return atByte(offset_); }
    bool atEnd() const { return buffer_.view.empty() && !source_.reaches(offset_ + 1, stop_); }

    /// Valid until the next call.
    std::string_view take(std::size_t count) {
        constexpr std::size_t readAheadBytes = 512;
        if (buffer_.view.size() < count)
            buffer_ = source_.readSome(offset_, std::max(count, readAheadBytes), stop_);
        if (buffer_.view.size() < count)
            buffer_ = source_.readExactly(offset_, count, stop_);
        const std::string_view taken = buffer_.view.substr(0, count);
        skip(count);
        return taken;
    }

    template <typename Value>
    Value next() {
        return load<Value>(take(sizeof(Value)).data(), order_);
    }

    void skip(std::uint64_t count) {
        if (count > UINT64_MAX / 2 || offset_ > UINT64_MAX / 2 - count)
            place().fail(fmt::format("a length of {} bytes is impossible", count));
        buffer_.view.remove_prefix(std::min<std::uint64_t>(count, buffer_.view.size()));
        offset_ += count;
    }

private:
    const Source& source_;
    std::uint64_t offset_;
    std::endian order_;
    std::stop_token stop_;
    Bytes buffer_;
};

} // namespace dewpoint::io
