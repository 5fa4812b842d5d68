#pragma once

#include "model/frame.hpp"

#include <functional>
#include <span>

namespace dewpoint {

/// Writes some rows of a frame, with all their properties, as one frame of extended XYZ.
/// There is one position for each of the rows.
void writeExtendedXyz(const std::function<void(std::string_view)>& write, const Frame& frame,
                      std::span<const std::uint32_t> rows, std::span<const glm::vec3> positions);

} // namespace dewpoint
