#include "export/picture.hpp"

#include "export/output_file.hpp"
#include "model/error.hpp"
#include "render/shading/shading_settings.hpp"

#include <fmt/core.h>
#include <png.h>

namespace dewpoint {

Image renderPicture(Renderer& renderer, const Scene& scene, const Settings& settings, View view,
                    std::vector<float>* depth) {
    const int samples = settings.get<ShadingSettings>().antialiasing ? 8 : 1;
    for (view.sample = 0; view.sample < samples; ++view.sample) {
        renderer.draw(scene, settings, view);
        if (depth && view.sample == 0) {
            *depth = renderer.readDepth();
        }
    }
    return renderer.readImage();
}

void writePicture(const std::filesystem::path& path, const Image& image) {
    if (path.extension() != ".png" && path.extension() != ".PNG") {
        throw UsageError(fmt::format("{}: a picture's name must end in .png", path.string()));
    }
    png_image png{.version = PNG_IMAGE_VERSION,
                  .width = static_cast<png_uint_32>(image.size.x),
                  .height = static_cast<png_uint_32>(image.size.y),
                  .format = PNG_FORMAT_RGBA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::string bytes(size, '\0');
    if (!png_image_write_to_memory(&png, bytes.data(), &size, 0, image.rgba.data(), 0, nullptr)) {
        throw Error(fmt::format("{}: cannot encode: {}", path.string(), png.message));
    }
    OutputFile file(path);
    file.write({bytes.data(), size});
    file.commit();
}

void writeDepth(const std::filesystem::path& path, std::span<const float> depth, glm::ivec2 size) {
    using namespace std::string_view_literals;
    // Version 1.0, and a header that pads the whole to 128 bytes.
    constexpr std::string_view preamble = "\x93NUMPY\x01\x00\x76\x00"sv;
    const std::string header = fmt::format(
        "{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}), }}", size.y, size.x);
    OutputFile file(path);
    file.write(fmt::format("{}{:117}\n", preamble, header));
    file.write({reinterpret_cast<const char*>(depth.data()), depth.size_bytes()});
    file.commit();
}

} // namespace dewpoint
