#pragma once

#include "render/renderer.hpp"

#include <filesystem>

namespace dewpoint {

/// Draws the view at export quality. If asked, it also gives the depth at the pixels' centres.
Image renderPicture(Renderer& renderer, const Scene& scene, const Settings& settings, View view,
                    std::vector<float>* depth = nullptr);

/// Chooses the format by the extension. An earlier file of that name survives any failure.
void writePicture(const std::filesystem::path& path, const Image& image);

/// Writes a NumPy float32 array of shape (height, width).
void writeDepth(const std::filesystem::path& path, std::span<const float> depth, glm::ivec2 size);

} // namespace dewpoint
