#include "cli/options.hpp"

#include "export/output_file.hpp"
#include "model/error.hpp"
#include "render/renderer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

namespace dewpoint {
namespace {

constexpr std::int64_t maxPictureSide = 16384;

std::optional<std::int64_t> wholeNumber(std::string_view text) {
    std::int64_t number = 0;
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    return error == std::errc{} && stop == end ? std::optional(number) : std::nullopt;
}

std::string describeLength(Trajectory& trajectory) {
    const std::size_t count = trajectory.frameCount();
    return fmt::format("{} has {} frame{}, counted from 0", trajectory.files().front().string(),
                       count, count == 1 ? "" : "s");
}

} // namespace

OpenRequest Options::openRequest() const {
    return {.files = {files.begin(), files.end()},
            .topology = topology,
            .format = format,
            .cacheBytes = static_cast<std::size_t>(frameCacheMegabytes * 1e6),
            .warn = [](const std::string& line) {
                fmt::print(stderr, "dewpoint: warning: {}\n", line);
            }};
}

Settings Options::settings() const {
    Settings settings;
    for (const std::string_view assignment : assignments) {
        const std::size_t equals = assignment.find('=');
        if (equals == std::string_view::npos) {
            throw UsageError(fmt::format("--set needs KEY=VALUE, not '{}'", assignment));
        }
        parameterTable().set(settings, assignment.substr(0, equals), assignment.substr(equals + 1));
    }
    return settings;
}

glm::ivec2 Options::pictureSize() const {
    const std::size_t cross = size.find_first_of("xX");
    const std::int64_t width = wholeNumber(size.substr(0, cross)).value_or(0);
    const std::int64_t height = wholeNumber(size.substr(cross + 1)).value_or(0);
    if (cross == std::string::npos || std::min(width, height) < 1 ||
        std::max(width, height) > maxPictureSide) {
        throw UsageError(
            fmt::format("--size must be WxH, each from 1 to {}, not '{}'", maxPictureSide, size));
    }
    return {width, height};
}

std::size_t Options::frameIndex(Trajectory& trajectory) const {
    std::int64_t index = frame.value_or(0);
    if (index < 0) {
        index += static_cast<std::int64_t>(trajectory.frameCount());
    }
    if (index < 0 || !trajectory.hasFrame(index)) {
        throw UsageError(
            fmt::format("there is no frame {}: {}", frame.value_or(0), describeLength(trajectory)));
    }
    return index;
}

std::vector<std::size_t> Options::frameIndices(Trajectory& trajectory) const {
    if (frame) {
        return {frameIndex(trajectory)};
    }
    std::vector<std::size_t> indices = sliceIndices(frames.value_or(":"), trajectory.frameCount());
    if (indices.empty()) {
        throw UsageError(fmt::format("--frames {} selects nothing: {}", frames.value_or(":"),
                                     describeLength(trajectory)));
    }
    return indices;
}

void Options::checkOutputs(const Trajectory& trajectory) const {
    std::vector<std::filesystem::path> inputs = trajectory.files();
    inputs.push_back(trajectory.topology());
    refuseOverwritingInput(output, inputs);
    refuseOverwritingInput(depth, inputs);
    if (!depth.empty() && depth == output) {
        throw UsageError(fmt::format("{}: --depth and -o name the same file", depth));
    }
}

std::vector<std::size_t> sliceIndices(std::string_view range, std::size_t count) {
    std::vector<std::optional<std::int64_t>> parts;
    bool wellFormed = true;
    for (std::size_t from = 0; from <= range.size();) {
        const std::string_view part = range.substr(from, range.find(':', from) - from);
        parts.push_back(wholeNumber(part));
        wellFormed = wellFormed && (parts.back() || part.empty());
        from += part.size() + 1;
    }
    if (!wellFormed || parts.size() < 2 || parts.size() > 3 ||
        (parts.size() == 3 && parts[2] == 0)) {
        throw UsageError(fmt::format(
            "--frames must be A:B or A:B:STEP, with a step other than 0, not '{}'", range));
    }
    parts.resize(3);

    const auto length = static_cast<std::int64_t>(count);
    const std::int64_t step = std::clamp(parts[2].value_or(1), -length - 1, length + 1);
    const std::int64_t lowest = step > 0 ? 0 : -1;
    const std::int64_t highest = length + lowest;
    const auto place = [&](std::optional<std::int64_t> given, std::int64_t otherwise) {
        return given ? std::clamp(*given + (*given < 0 ? length : 0), lowest, highest) : otherwise;
    };
    const std::int64_t end = place(parts[1], step > 0 ? highest : lowest);
    std::vector<std::size_t> indices;
    for (std::int64_t i = place(parts[0], step > 0 ? lowest : highest); (end - i) * step > 0;
         i += step) {
        indices.push_back(i);
    }
    return indices;
}

} // namespace dewpoint
