#pragma once

#include "io/reader.hpp"
#include "model/volume.hpp"

#include <array>
#include <bit>
#include <filesystem>

// What the readers of volumes share.
namespace dewpoint::io {

/// A volume file is a trajectory of one frame, which is read only when it is asked for.
class VolumeReader : public Reader {
public:
    explicit VolumeReader(ReaderInput input) : input_(std::move(input)) {}
    bool find(FrameSpan& span, const std::stop_token& stop) const override;

protected:
    const ReaderInput& input() const { return input_; }
    virtual std::size_t particles() const { return 0; }
    /// Replaces values that are not finite, with a warning, and summarises the rest.
    std::shared_ptr<const Volume> finished(Volume volume, VolumeKind kind) const;

private:
    ReaderInput input_;
};

/// Fails unless each is at least 1 and their product is within the limit.
glm::ivec3 checkedSize(const std::array<std::int64_t, 3>& counts, const Place& place);
std::size_t voxelCount(const glm::ivec3& size);
/// Fails unless origin and steps are of a sensible size, and the steps span space.
void checkPlacement(const Volume& volume, const Place& place);

/// Turns stored numbers into floats.
struct SampleType {
    std::size_t bytes = 0;
    void (*convert)(const char* from, std::size_t count, std::endian order, float* to) = nullptr;
};

template <typename Value>
SampleType sampleType();
SampleType halfFloatType();

/// Memory grows with the bytes found, never with the number asked for.
std::vector<float> readBinarySamples(const Source& source, std::uint64_t offset, std::size_t count,
                                     SampleType type, std::endian order,
                                     const std::stop_token& stop);
/// Reads that many numbers, however they are spread over lines, and keeps each `stride`th.
std::vector<float> readTextSamples(LineReader& lines, std::size_t count, std::size_t stride = 1);

/// For values stored with axis order[0] running fastest and order[2] slowest.
std::vector<float> reordered(std::vector<float> stored, const glm::ivec3& size,
                             const glm::ivec3& order);

/// Takes a volume file out of particle files that were opened with it. Empty if there is none.
std::filesystem::path takeVolume(std::vector<std::filesystem::path>& files);
/// The files that detached headers among these name. Some entries may be empty.
std::vector<std::filesystem::path> dataFilesOf(const std::vector<std::filesystem::path>& volumes);
std::shared_ptr<const Volume> readVolume(const std::filesystem::path& path, const Warn& warn,
                                         const std::stop_token& stop);

} // namespace dewpoint::io
