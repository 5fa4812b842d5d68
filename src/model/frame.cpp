#include "model/frame.hpp"

namespace dewpoint {

std::size_t Frame::bytes() const {
    std::size_t total = sizeof(Frame) + positions.capacity() * sizeof(glm::vec3);
    for (const auto& property : properties)
        total += property->bytes();
    return total;
}

const Property* Frame::find(std::string_view name) const {
    for (const auto& property : properties)
        if (property->name == name)
            return property.get();
    return nullptr;
}

void Frame::set(Property property) {
    auto added = std::make_shared<const Property>(std::move(property));
    for (auto& existing : properties) {
        if (existing->name == added->name) {
            existing = std::move(added);
            return;
        }
    }
    properties.push_back(std::move(added));
}

} // namespace dewpoint
