#pragma once

#include <cstdint>
#include <string_view>

namespace dewpoint {

struct Element {
    std::string_view symbol;
    float mass;              ///< In dalton.
    float vanDerWaalsRadius; ///< In ångström.
    std::uint32_t color;     ///< 0xRRGGBB in sRGB.
};

/// Ignores letter case. Null if the symbol is no element's.
const Element* findElement(std::string_view symbol);

/// Null unless the atomic number is from 1 to 118.
const Element* elementByNumber(std::int64_t number);

} // namespace dewpoint
