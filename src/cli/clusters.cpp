#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "export/cluster_files.hpp"
#include "scene/frame_clusters.hpp"

#include <fmt/core.h>

#include <algorithm>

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
    writeClusterFiles(files, trajectory, clusters, frames, [](double) {}, {});

    if (!clusters.criteria.cutoff) {
        fmt::print("cutoff: {}\n", describe(tracker->suggestion()));
    }
    if (frames.size() > 1 && tracker->trackedFrames() > 0) {
        printNucleation(*tracker, settings.get<NucleationSettings>());
    }
}

} // namespace dewpoint
