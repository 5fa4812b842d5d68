#include "model/volume.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace dewpoint {
namespace {

float medianOnFaces(const Volume& volume) {
    std::vector<float> faces;
    const glm::ivec3 last = volume.size - 1;
    for (int z = 0; z <= last.z; ++z) {
        for (int y = 0; y <= last.y; ++y) {
            const bool whole = z == 0 || z == last.z || y == 0 || y == last.y;
            for (int x = 0; x <= last.x; x += whole ? 1 : std::max(last.x, 1)) {
                faces.push_back(volume.values[volume.index({x, y, z})]);
            }
        }
    }
    const auto middle = faces.begin() + std::ssize(faces) / 2;
    std::nth_element(faces.begin(), middle, faces.end());
    return *middle;
}

/// Sorted. The steps vary, so that they cannot fall in with the grid's rows.
std::vector<double> sampleOf(const std::vector<float>& values) {
    constexpr std::size_t enough = 100'000;
    const std::size_t stride = values.size() / enough + 1;
    std::vector<double> sample;
    for (std::size_t i = 0; i < values.size(); i += stride) {
        sample.push_back(values[std::min(i + sample.size() * 7919 % stride, values.size() - 1)]);
    }
    std::ranges::sort(sample);
    return sample;
}

/// The split into two classes whose means lie farthest apart for their sizes (Otsu 1979).
double bestSplit(const std::vector<double>& sorted) {
    const double total = std::accumulate(sorted.begin(), sorted.end(), 0.0);
    double split = sorted.front();
    double bestScore = 0;
    double below = 0;
    for (std::size_t i = 1; i < sorted.size(); ++i) {
        below += sorted[i - 1];
        const auto low = static_cast<double>(i);
        const auto high = static_cast<double>(sorted.size() - i);
        const double score = low * high * std::pow((total - below) / high - below / low, 2);
        if (sorted[i] > sorted[i - 1] && score > bestScore) {
            bestScore = score;
            split = (sorted[i - 1] + sorted[i]) / 2;
        }
    }
    return split;
}

/// The size above which lies most of the sum of sizes to that power. A nucleus's cusp can hold
/// nearly all of that sum, so the surface also encloses a least share of the grid.
double enclosingLevel(std::vector<double> sample, int power) {
    double total = 0;
    for (double& value : sample) {
        value = std::abs(value);
        total += std::pow(value, power);
    }
    std::ranges::sort(sample, std::greater{});
    const std::size_t least =
        std::min(std::max<std::size_t>(sample.size() / 200, 12), sample.size() / 2);
    std::size_t inside = 0;
    for (double sum = 0; inside + 1 < sample.size() && (inside < least || sum < 0.85 * total);) {
        sum += std::pow(sample[inside++], power);
    }
    return sample[inside];
}

double suggestLevel(const Volume& volume, VolumeKind kind) {
    const std::vector<double> sample = sampleOf(volume.values);
    if (kind == VolumeKind::Quantum) {
        const bool negative = !volume.lobes && -volume.min > volume.max;
        return enclosingLevel(sample, volume.lobes ? 2 : 1) * (negative ? -1 : 1);
    }
    if (kind == VolumeKind::Scan) {
        return bestSplit(sample);
    }
    double squares = 0;
    for (const double value : sample) {
        squares += std::pow(value - volume.mean, 2);
    }
    const double aboveNoise = volume.mean + std::sqrt(squares / static_cast<double>(sample.size()));
    return aboveNoise < volume.max ? std::max(bestSplit(sample), aboveNoise) : bestSplit(sample);
}

} // namespace

Cell Volume::extent() const {
    Cell cell{.vectors = steps, .origin = origin, .periodic = {false, false, false}};
    for (int axis = 0; axis < 3; ++axis) {
        cell.vectors[axis] *= size[axis] - 1;
    }
    return cell;
}

double Volume::voxelLength() const {
    return std::cbrt(std::abs(glm::determinant(steps)));
}

void summarise(Volume& volume, VolumeKind kind) {
    volume.min = volume.max = volume.values.front();
    double sum = 0;
    for (const float value : volume.values) {
        volume.min = std::min(volume.min, value);
        volume.max = std::max(volume.max, value);
        sum += value;
    }
    volume.mean = sum / static_cast<double>(volume.values.size());
    volume.background = medianOnFaces(volume);
    const bool mask = std::ranges::all_of(
        volume.values, [&](float value) { return value == volume.min || value == volume.max; });
    volume.smoothing = mask ? 1 : 0;
    volume.lobes = kind == VolumeKind::Quantum &&
                   std::min(-volume.min, volume.max) > 0.02F * std::max(-volume.min, volume.max);
    volume.level = static_cast<float>(suggestLevel(volume, kind));
    // An object too small for the sample to meet.
    if (volume.level <= volume.min || volume.level >= volume.max) {
        volume.level = std::midpoint(volume.lobes ? 0.0F : volume.min, volume.max);
    }
}

} // namespace dewpoint
