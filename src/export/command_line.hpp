#pragma once

#include "export/job.hpp"

namespace dewpoint {

/// The word as a POSIX shell reads it back, quoted only if it needs to be.
std::string shellWord(std::string_view word);

/// The `dewpoint render` line that does the job. Keyframes cannot be written as options, so a job
/// that has some needs the path of a scene file that holds them.
std::string renderCommand(const ExportJob& job, const std::filesystem::path& sceneFile = {});

} // namespace dewpoint
