// Compiled once for each format. scripts/fuzz builds and runs them.

#include "exercise.hpp"

#include <cstdio>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    const std::string violation = dewpoint::test::exercise({data, size}, FUZZED_FORMAT).violation;
    if (!violation.empty()) {
        std::fprintf(stderr, "%s\n", violation.c_str());
        std::abort();
    }
    return 0;
}
