#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace dewpoint::io {

/// Runs task(0) to task(count - 1) on all cores. Of several failures it throws the one with the
/// lowest index, so that a message does not depend on timing.
void forEachTask(std::size_t count, const std::function<void(std::size_t)>& task);

/// Runs work(begin, end) on all cores, over ranges that fit a core's cache.
void forEachRange(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work);

/// Has the system provide fresh memory on all cores, not a page at a time on first touch.
void prefault(void* memory, std::size_t bytes);

template <typename Value>
void allocate(std::vector<Value>& values, std::size_t count) {
    values.reserve(count);
    prefault(values.data(), count * sizeof(Value));
    values.resize(count);
}

} // namespace dewpoint::io
