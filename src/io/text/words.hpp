#pragma once

#include "io/failure.hpp"

#include <optional>
#include <vector>

// Words and numbers, with no regard to the locale.
namespace dewpoint::io {

/// Any white space but the line feed, and the mark with which DOS ends a file.
inline bool isSpace(char letter) {
    constexpr std::uint64_t spaces =
        1ULL << ' ' | 1ULL << '\t' | 1ULL << '\r' | 1ULL << '\f' | 1ULL << '\v' | 1ULL << 0x1a;
    const auto code = static_cast<unsigned char>(letter);
    return code <= ' ' && (spaces >> code & 1);
}

inline bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

inline bool isLetter(char letter) {
    return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z';
}

inline std::string_view trimFront(std::string_view text) {
    while (!text.empty() && isSpace(text.front()))
        text.remove_prefix(1);
    return text;
}

inline bool isBlank(std::string_view text) {
    return trimFront(text).empty();
}

std::string_view trim(std::string_view text);
/// Removes the first word from the text and returns it; empty if there is none.
std::string_view takeWord(std::string_view& text);
/// Stops one word past limits::columns.
std::vector<std::string_view> splitWords(std::string_view text);
/// The trimmed text of a fixed-width field, which may lie past the end of the line.
std::string_view fixedField(std::string_view line, std::size_t begin, std::size_t width);

std::string lowerCase(std::string_view text);
bool startsWithAnyCase(std::string_view text, std::string_view prefix);
bool equalsAnyCase(std::string_view left, std::string_view right);
/// Orders runs of digits by their value: "step9" comes before "step10".
bool naturalLess(std::string_view left, std::string_view right);

void appendUtf8(std::string& text, char32_t letter);
/// Leaves UTF-8 as it is, and takes anything else as Latin-1.
std::string toUtf8(std::string_view text);
/// In quotes, short and printable, for a message.
std::string excerpt(std::string_view text);

/// Also takes "+1", "1.0D+00", "1,5", "nan" and "inf".
std::optional<double> parseReal(std::string_view word);
/// Also takes whole numbers that are spelt like "1.0" or "1e+06".
std::optional<std::int64_t> parseInteger(std::string_view word);

/// These fail with a message that names `what` was expected.
double requireReal(std::string_view word, const Place& place, std::string_view what);
std::int64_t requireInteger(std::string_view word, const Place& place, std::string_view what);

} // namespace dewpoint::io
