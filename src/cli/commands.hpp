#pragma once

namespace dewpoint {

struct Options;

/// Returns the exit status: 0 done, 1 failed, 2 wrong usage.
int runProgram(int argc, const char* const* argv);

// Commands throw Error or UsageError.
int runWindowCommand(const Options& options);
void runInfo(const Options& options);
void runRender(const Options& options);
void runClusters(const Options& options);
void runArea(const Options& options);
void runBench(const Options& options);
void runParameters(const Options& options);

} // namespace dewpoint
