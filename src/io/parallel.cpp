#include "io/parallel.hpp"

#include "system/memory.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <mutex>

namespace dewpoint::io {

void forEachTask(std::size_t count, const std::function<void(std::size_t)>& task) {
    if (count <= 1) {
        if (count == 1)
            task(0);
        return;
    }
    std::mutex mutex;
    std::exception_ptr failure;
    std::atomic<std::size_t> firstFailed = count;
    const auto attempt = [&](std::size_t index) {
        try {
            if (index < firstFailed)
                task(index);
        } catch (...) {
            const std::lock_guard lock(mutex);
            if (index < firstFailed) {
                firstFailed = index;
                failure = std::current_exception();
            }
        }
    };
    // Isolated, or this thread could pick up a caller's task that waits for this very frame.
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, attempt); });
    if (failure)
        std::rethrow_exception(failure);
}

void forEachRange(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work) {
    constexpr std::size_t grain = 1 << 15;
    forEachTask((count + grain - 1) / grain,
                [&](std::size_t task) { work(task * grain, std::min(count, (task + 1) * grain)); });
}

void prefault(void* memory, std::size_t bytes) {
    constexpr std::size_t piece = 4 << 20;
    if (bytes < piece)
        return;
    preferLargePages(memory, bytes);
    forEachTask((bytes + piece - 1) / piece, [&](std::size_t task) {
        populatePages(static_cast<char*>(memory) + task * piece,
                      std::min(piece, bytes - task * piece));
    });
}

} // namespace dewpoint::io
