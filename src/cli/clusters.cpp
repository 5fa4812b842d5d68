#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "export/cluster_files.hpp"
#include "scene/frame_clusters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <ctime>

namespace dewpoint {
namespace {

void printNucleation(const ClusterTracker& tracker, const NucleationOptions& options) {
    if (options.threshold < tracker.criteria().minSize) {
        fmt::print("nucleation rate: none, as nucleation.threshold is below clusters.min_size\n");
    } else if (const auto fit = fitNucleation(tracker.summaries(), options)) {
        fmt::print("nucleation rate: {}\n", describe(*fit));
    } else {
        fmt::print("nucleation rate: none, as the number of clusters of {} or more does not rise "
                   "over three frames\n",
                   options.threshold);
    }
}

void printTiming(ClusterTracker& tracker, const Frame& frame) {
    ClusterCriteria criteria = tracker.criteria();
    if (!criteria.cutoff) {
        criteria.cutoff = tracker.suggestion().cutoff;
    }
    const std::clock_t cpuStart = std::clock();
    const auto start = std::chrono::steady_clock::now();
    findClusters(frame, criteria);
    const std::chrono::duration<double, std::milli> wall = std::chrono::steady_clock::now() - start;
    fmt::print("search: {:.2f} ms, {:.2f} ms of CPU\n", wall.count(),
               1e3 * static_cast<double>(std::clock() - cpuStart) / CLOCKS_PER_SEC);
}

} // namespace

void runClusters(const Options& options) {
    const Settings settings = options.settings();
    const auto clusters = settings.get<ClusterSettings>();
    ClusterFiles files{options.output, options.events, options.xyz};
    files.selection = options.select.value_or(files.selection);

    // Frames go by once, so a large cache would only hold memory.
    OpenRequest request = options.openRequest();
    request.cacheBytes = std::min<std::size_t>(request.cacheBytes, 64 << 20);
    const auto trajectory = std::make_shared<Trajectory>(std::move(request));
    const std::vector<std::size_t> frames = options.frameIndices(*trajectory);
    const auto tracker = sharedTracker(trajectory, clusters.criteria);
    if (options.timing) {
        printTiming(*tracker, *trajectory->frame(frames.front()));
    }
    writeClusterFiles(files, trajectory, clusters, frames, [](double) {}, {});

    if (!clusters.criteria.cutoff) {
        fmt::print("cutoff: {}\n", describe(tracker->suggestion()));
    }
    if (frames.size() > 1 && tracker->trackedFrames() > 0) {
        printNucleation(*tracker, settings.get<NucleationSettings>());
    }
}

} // namespace dewpoint
