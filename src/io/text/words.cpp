#include "io/text/words.hpp"

#include "io/limits.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace dewpoint::io {

namespace {

char lowerLetter(char letter) {
    return isLetter(letter) ? static_cast<char>(letter | 0x20) : letter;
}

std::optional<double> parseStandardReal(std::string_view word) {
    double value = 0;
    const char* end = word.data() + word.size();
    const auto result = fast_float::from_chars(word.data(), end, value);
    if (result.ec == std::errc::invalid_argument || result.ptr != end)
        return std::nullopt;
    return value;
}

/// Removes the leading digits and returns them without leading zeros.
std::string_view takeDigits(std::string_view& text) {
    const std::size_t length = std::find_if_not(text.begin(), text.end(), isDigit) - text.begin();
    const std::string_view digits = text.substr(0, length);
    text.remove_prefix(length);
    return digits.substr(std::min(digits.find_first_not_of('0'), length));
}

bool isUtf8(std::string_view text) {
    int owed = 0;
    for (const unsigned char byte : text) {
        if ((owed > 0) != ((byte & 0xc0) == 0x80) || byte == 0xc0 || byte == 0xc1 || byte > 0xf4)
            return false;
        owed = owed > 0 ? owed - 1 : (byte >= 0xc0) + (byte >= 0xe0) + (byte >= 0xf0);
    }
    return owed == 0;
}

[[noreturn]] void failExpecting(std::string_view word, const Place& place, std::string_view what) {
    place.fail(
        fmt::format("expected {}, found {}", what, word.empty() ? "nothing" : excerpt(word)));
}

} // namespace

std::string_view trim(std::string_view text) {
    text = trimFront(text);
    while (!text.empty() && isSpace(text.back()))
        text.remove_suffix(1);
    return text;
}

std::string_view takeWord(std::string_view& text) {
    text = trimFront(text);
    const std::size_t length = std::find_if(text.begin(), text.end(), isSpace) - text.begin();
    const std::string_view word = text.substr(0, length);
    text.remove_prefix(length);
    return word;
}

std::vector<std::string_view> splitWords(std::string_view text) {
    std::vector<std::string_view> words;
    while (!isBlank(text) && words.size() <= limits::columns)
        words.push_back(takeWord(text));
    return words;
}

std::string_view fixedField(std::string_view line, std::size_t begin, std::size_t width) {
    return trim(line.substr(std::min(begin, line.size()), width));
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    std::transform(lower.begin(), lower.end(), lower.begin(), lowerLetter);
    return lower;
}

bool startsWithAnyCase(std::string_view text, std::string_view prefix) {
    return text.size() >= prefix.size() &&
           std::equal(prefix.begin(), prefix.end(), text.begin(),
                      [](char a, char b) { return lowerLetter(a) == lowerLetter(b); });
}

bool equalsAnyCase(std::string_view left, std::string_view right) {
    return left.size() == right.size() && startsWithAnyCase(left, right);
}

bool naturalLess(std::string_view left, std::string_view right) {
    std::string_view a = left;
    std::string_view b = right;
    while (!a.empty() && !b.empty()) {
        if (isDigit(a.front()) && isDigit(b.front())) {
            const std::string_view first = takeDigits(a);
            const std::string_view second = takeDigits(b);
            if (first != second)
                return std::pair(first.size(), first) < std::pair(second.size(), second);
        } else if (a.front() != b.front()) {
            return a < b;
        } else {
            a.remove_prefix(1);
            b.remove_prefix(1);
        }
    }
    return a.empty() && b.empty() ? left < right : a.empty();
}

void appendUtf8(std::string& text, char32_t letter) {
    const int following = (letter >= 0x80) + (letter >= 0x800) + (letter >= 0x10000);
    const char32_t lead = following == 0 ? 0 : 0xff80 >> following;
    text += static_cast<char>(lead | letter >> (6 * following));
    for (int index = following - 1; index >= 0; --index)
        text += static_cast<char>(0x80 | (letter >> (6 * index) & 0x3f));
}

std::string toUtf8(std::string_view text) {
    if (isUtf8(text))
        return std::string(text);
    std::string converted;
    for (const unsigned char byte : text)
        appendUtf8(converted, byte);
    return converted;
}

std::string excerpt(std::string_view text) {
    constexpr std::size_t longest = 40;
    text = trim(text);
    std::string shown(text.substr(0, longest));
    std::replace(shown.begin(), shown.end(), '\t', ' ');
    std::replace_if(
        shown.begin(), shown.end(), [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

std::optional<double> parseReal(std::string_view word) {
    if (const auto value = parseStandardReal(word))
        return value;
    constexpr std::size_t longest = 400;
    if (word.empty() || word.size() > longest)
        return std::nullopt;
    std::string respelt = lowerCase(word.substr(word.starts_with('+') && !word.starts_with("+-")));
    // Older Microsoft libraries print such as 1.#INF, -1.#IND and 1.#QNAN.
    if (respelt.starts_with("1.#") || respelt.starts_with("-1.#"))
        return std::nan("");
    std::replace(respelt.begin(), respelt.end(), 'd', 'e');
    std::replace(respelt.begin(), respelt.end(), ',', '.');
    // Fortran drops the letter from an exponent of three digits: 1.0-100.
    const std::size_t sign = respelt.find_last_of("+-");
    if (sign != std::string::npos && sign > 0 && sign + 4 == respelt.size() &&
        isDigit(respelt[sign - 1]) && respelt.find('.') < sign)
        respelt.insert(sign, 1, 'e');
    return parseStandardReal(respelt);
}

std::optional<std::int64_t> parseInteger(std::string_view word) {
    std::int64_t value = 0;
    const char* end = word.data() + word.size();
    if (const auto result = std::from_chars(word.data(), end, value);
        result.ec == std::errc() && result.ptr == end)
        return value;
    // With a comma, "1,000" could be one or a thousand.
    const auto real = word.find(',') == std::string_view::npos ? parseReal(word) : std::nullopt;
    if (real && std::abs(*real) <= 0x1p53 && std::floor(*real) == *real)
        return static_cast<std::int64_t>(*real);
    return std::nullopt;
}

double requireReal(std::string_view word, const Place& place, std::string_view what) {
    if (const auto value = parseReal(word))
        return *value;
    failExpecting(word, place, what);
}

std::int64_t requireInteger(std::string_view word, const Place& place, std::string_view what) {
    if (const auto value = parseInteger(word))
        return *value;
    failExpecting(word, place, what);
}

} // namespace dewpoint::io
