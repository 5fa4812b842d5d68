#include "system/file.hpp"

#include "model/error.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <mutex>

namespace dewpoint {

namespace {

std::string lastSystemError() {
    return std::generic_category().message(errno);
}

struct MappedRange {
    std::atomic<bool> taken;
    std::atomic<char*> begin;
    std::atomic<std::size_t> size;
};

std::array<MappedRange, 64> mappedRanges;
struct sigaction formerBusHandler;

// A simulation that starts over truncates its output, and touching a mapped page past the new end
// raises SIGBUS. Zeros in place of the mapping turn that crash into an ordinary parse error.
void onBusError(int, siginfo_t* info, void*) {
    const char* address = static_cast<char*>(info->si_addr);
    for (MappedRange& range : mappedRanges) {
        char* begin = range.begin;
        const std::size_t size = range.size;
        if (begin && address >= begin && address < begin + size &&
            mmap(begin, size, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == begin)
            return;
    }
    sigaction(SIGBUS, &formerBusHandler, nullptr);
    raise(SIGBUS);
}

MappedRange* takeGuardedRange() {
    static std::once_flag installed;
    std::call_once(installed, [] {
        struct sigaction action {};
        action.sa_sigaction = onBusError;
        action.sa_flags = SA_SIGINFO;
        sigaction(SIGBUS, &action, &formerBusHandler);
    });
    for (MappedRange& range : mappedRanges)
        if (!range.taken.exchange(true))
            return &range;
    return nullptr;
}

} // namespace

// Without O_NONBLOCK, opening a named pipe would wait for a writer.
SystemFile::SystemFile(const std::filesystem::path& path)
    : handle_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (handle_ < 0)
        throw Error("cannot open it: " + lastSystemError());
    struct stat status {};
    if (fstat(handle_, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(handle_);
        throw Error(S_ISDIR(status.st_mode) ? "it is a folder, not a file"
                                            : "it is a pipe or a device, not a regular file");
    }
}

SystemFile::~SystemFile() {
    close(handle_);
}

std::uint64_t SystemFile::size() const {
    struct stat status {};
    if (fstat(handle_, &status) != 0)
        throw Error("cannot read it: " + lastSystemError());
    return status.st_size;
}

std::size_t SystemFile::read(std::uint64_t offset, std::span<char> buffer) const {
    std::size_t done = 0;
    while (done < buffer.size()) {
        const auto got = pread(handle_, buffer.data() + done, buffer.size() - done, offset + done);
        if (got == 0)
            break;
        if (got > 0)
            done += got;
        else if (errno != EINTR)
            throw Error(
                fmt::format("byte {}: cannot read it: {}", offset + done, lastSystemError()));
    }
    return done;
}

std::shared_ptr<const char> SystemFile::map(std::uint64_t offset, std::size_t size) const {
    MappedRange* range = takeGuardedRange();
    if (!range)
        return nullptr;
    const std::size_t lead = offset % sysconf(_SC_PAGESIZE);
    void* memory = mmap(nullptr, lead + size, PROT_READ, MAP_PRIVATE, handle_, offset - lead);
    if (memory == MAP_FAILED) {
        range->taken = false;
        return nullptr;
    }
    range->size = lead + size;
    range->begin = static_cast<char*>(memory);
    return {range->begin + lead, [range](const char*) {
                munmap(range->begin.exchange(nullptr), range->size);
                range->taken = false;
            }};
}

bool syncFile(std::FILE* file) {
    // Pipes and some file systems have nothing to wait for.
    return std::fflush(file) == 0 &&
           (fsync(fileno(file)) == 0 || errno == EINVAL || errno == ENOTSUP || errno == EROFS);
}

} // namespace dewpoint
