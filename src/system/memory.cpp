#include "system/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <memory>

namespace dewpoint {

namespace {

[[maybe_unused]] void adviseWholePages(void* memory, std::size_t bytes, int advice) {
    const auto pageBytes = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    if (std::align(pageBytes, pageBytes, memory, bytes))
        madvise(memory, bytes - bytes % pageBytes, advice);
}

} // namespace

void preferLargePages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
    adviseWholePages(memory, bytes, MADV_HUGEPAGE);
#endif
}

void populatePages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
    adviseWholePages(memory, bytes, MADV_POPULATE_WRITE);
#endif
}

} // namespace dewpoint
