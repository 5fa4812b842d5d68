#pragma once

#include "export/output_file.hpp"
#include "render/image.hpp"
#include "system/child_process.hpp"

#include <optional>

namespace dewpoint {

struct VideoFormat {
    glm::ivec2 size{0};
    double framesPerSecond = 30;
    std::optional<int> quality; ///< From 1 to 100.
    bool transparent = false;   ///< Only WebM can be.
};

/// Ends in .mp4, .webm or .gif.
bool isVideoName(const std::filesystem::path& path);

/// Pipes pictures to ffmpeg. Until finish() returns, an earlier file of that name is untouched.
/// Calls throw Cancelled, or an Error that names the file and the cause.
class VideoWriter {
public:
    /// The extension chooses the format. MP4 needs an even size.
    VideoWriter(std::filesystem::path path, const VideoFormat& format, std::stop_token stop);

    void add(const Image& image);
    void finish();

private:
    void start(std::vector<std::string> arguments);
    void wait(bool tookAll);

    std::filesystem::path path_;
    std::stop_token stop_;
    OutputFile file_;
    // A GIF's palette depends on all pictures, which wait on the disk so that memory stays flat.
    std::optional<OutputFile> pictures_;
    std::optional<OutputFile> palette_;
    std::optional<ChildProcess> ffmpeg_; ///< Last, so that it ends before its files are removed.
};

} // namespace dewpoint
