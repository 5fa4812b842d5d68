#pragma once

#include "export/director.hpp"
#include "render/image.hpp"

namespace dewpoint {

/// Where the pictures of a job go. Calls may come from any thread, one at a time.
class PictureSink {
public:
    virtual ~PictureSink() = default;

    /// Whether the picture need not be drawn.
    virtual bool has(std::size_t /*picture*/) const { return false; }
    /// In rising order.
    virtual void add(std::size_t picture, const Image& image) = 0;
    virtual void finish() {}
};

/// Throws if the output cannot be written or is one of the inputs, before anything is drawn.
std::unique_ptr<PictureSink> makeSink(const ExportJob& job, const Director& director,
                                      std::span<const std::filesystem::path> inputs,
                                      const ExportControl& control);

} // namespace dewpoint
