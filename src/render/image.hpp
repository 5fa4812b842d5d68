#pragma once

#include <glm/vec2.hpp>

#include <cstdint>
#include <vector>

namespace dewpoint {

/// Bytes of red, green, blue (in sRGB) and straight alpha, top row first.
struct Image {
    glm::ivec2 size{0};
    std::vector<std::uint8_t> rgba;

    Image() = default;
    explicit Image(glm::ivec2 pixels) : size(pixels), rgba(std::size_t{4} * pixels.x * pixels.y) {}

    std::uint8_t* at(int x, int y) { return &rgba[4 * (std::size_t{1} * y * size.x + x)]; }
    const std::uint8_t* at(int x, int y) const {
        return &rgba[4 * (std::size_t{1} * y * size.x + x)];
    }
    bool operator==(const Image&) const = default;
};

} // namespace dewpoint
