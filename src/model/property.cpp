#include "model/property.hpp"

namespace dewpoint {

std::size_t Property::size() const {
    if (const auto* reals = std::get_if<Reals>(&values))
        return reals->size();
    if (const auto* integers = std::get_if<Integers>(&values))
        return integers->size();
    return std::get<Labels>(values).codes.size();
}

std::size_t Property::bytes() const {
    if (const auto* reals = std::get_if<Reals>(&values))
        return reals->capacity() * sizeof(float);
    if (const auto* integers = std::get_if<Integers>(&values))
        return integers->capacity() * sizeof(std::int64_t);
    const auto& labels = std::get<Labels>(values);
    std::size_t total = labels.codes.capacity() * sizeof(std::uint32_t);
    for (const std::string& label : labels.names)
        total += sizeof(std::string) + label.size();
    return total;
}

} // namespace dewpoint
