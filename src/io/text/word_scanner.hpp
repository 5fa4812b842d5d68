#pragma once

#include "io/text/words.hpp"

#include <fast_float/fast_float.h>

#include <cstring>

namespace dewpoint::io {

/// Walks through the words of whole lines. Opening a large text file spends most of its time here.
class WordScanner {
public:
    WordScanner(std::string_view text, bool comments)
        : at_(text.data()), end_(text.data() + text.size()), comment_(comments ? '#' : '\n') {}

    bool atEnd() const { return at_ == end_; }

    /// Moves to the next word of the line, if there is one.
    bool findWord() {
        while (at_ != end_ && isSpace(*at_))
            ++at_;
        return at_ != end_ && *at_ != '\n' && *at_ != comment_;
    }

    void skipLine() {
        if (at_ != end_ && *at_ == '\n') {
            ++at_;
            return;
        }
        const void* lineEnd = std::memchr(at_, '\n', end_ - at_);
        at_ = lineEnd ? static_cast<const char*>(lineEnd) + 1 : end_;
    }

    std::string_view word() {
        const char* begin = at_;
        while (!endsWord(at_))
            ++at_;
        return {begin, static_cast<std::size_t>(at_ - begin)};
    }

    /// These need a word. They take only the usual spellings, and stay in place for any other.
    bool quickNumber(float& value) {
        // Up to 15 digits and their power of ten are exact as doubles, so one division rounds
        // right.
        static constexpr double powers[] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                            1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
        const bool negative = *at_ == '-';
        std::uint64_t digits = 0;
        const char* point = takeDigits(at_ + negative, digits);
        const bool hasPoint = point != end_ && *point == '.';
        const char* end = hasPoint ? takeDigits(point + 1, digits) : point;
        const std::ptrdiff_t count = end - at_ - negative - hasPoint;
        double real = 0;
        if (count > 0 && count < std::ssize(powers) && endsWord(end)) {
            real = static_cast<double>(static_cast<std::int64_t>(digits)) /
                   powers[end - point - hasPoint];
            real *= 1 - 2 * negative;
        } else if (end = fast_float::from_chars(at_, end_, real).ptr; !endsWord(end)) {
            return false;
        }
        value = static_cast<float>(real);
        at_ = end;
        return true;
    }

    bool quickNumber(std::int64_t& value) {
        constexpr std::ptrdiff_t safeDigits = 18;
        const bool negative = *at_ == '-';
        std::uint64_t digits = 0;
        const char* end = takeDigits(at_ + negative, digits);
        if (end == at_ + negative || end - at_ > safeDigits || !endsWord(end))
            return false;
        value = static_cast<std::int64_t>(digits) * (1 - 2 * negative);
        at_ = end;
        return true;
    }

private:
    bool endsWord(const char* at) const {
        return at == end_ || isSpace(*at) || *at == '\n' || *at == comment_;
    }

    const char* takeDigits(const char* at, std::uint64_t& value) const {
        for (; at != end_ && isDigit(*at); ++at)
            value = 10 * value + (*at - '0');
        return at;
    }

    const char* at_;
    const char* end_;
    char comment_;
};

} // namespace dewpoint::io
