#include "model/suggestion.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace dewpoint {
namespace {

std::size_t editDistance(std::string_view from, std::string_view to) {
    const auto lower = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (lower(letter) == lower(to[i - 1]) ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string_view nearestName(std::string_view word, std::span<const std::string_view> names) {
    // People also leave out a key's group: "radius" means "particles.radius".
    const auto cost = [&](std::string_view name) {
        const std::string_view last = name.substr(name.rfind('.') + 1);
        return std::min(editDistance(word, name), editDistance(word, last) + 1);
    };
    return names.empty() ? std::string_view{} : *std::ranges::min_element(names, {}, cost);
}

} // namespace dewpoint
