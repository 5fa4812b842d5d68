#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace dewpoint {

using Reals = std::vector<float>;
using Integers = std::vector<std::int64_t>;

/// A column of text, with each distinct value stored once.
struct Labels {
    std::vector<std::string> names;   ///< UTF-8.
    std::vector<std::uint32_t> codes; ///< For each particle, an index into names.
};

/// One named value for each particle. A vector quantity is one property for each component.
struct Property {
    std::string name;
    std::variant<Reals, Integers, Labels> values;

    std::size_t size() const;
    std::size_t bytes() const;
};

/// Properties that mean the same in every format.
namespace column {
inline constexpr std::string_view id = "id";               ///< Integers.
inline constexpr std::string_view type = "type";           ///< Labels, even where they are numbers.
inline constexpr std::string_view element = "element";     ///< Labels, spelt like "Ar".
inline constexpr std::string_view radius = "radius";       ///< Reals.
inline constexpr std::string_view color = "color";         ///< Integers, 0xRRGGBB in sRGB.
inline constexpr std::string_view name = "name";           ///< Labels: the atom's name.
inline constexpr std::string_view residueName = "resname"; ///< Labels.
inline constexpr std::string_view residueId = "resid";     ///< Integers.
inline constexpr std::string_view chain = "chain";         ///< Labels.
inline constexpr std::string_view molecule = "mol";        ///< Integers.
} // namespace column

} // namespace dewpoint
