#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace dewpoint {

/// Calls work(begin, end) on all cores, for pieces of [0, count) that begin at multiples of grain.
void parallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& work);

/// A piece that is worth a task, where each item costs a few nanoseconds.
inline constexpr std::size_t particleGrain = 1 << 15;

template <typename T>
struct UninitialisedAllocator : std::allocator<T> {
    template <typename U>
    void construct(U* /*place*/) noexcept {}
};

/// A vector that resize() does not clear, so that the threads which fill it touch it first.
template <typename T>
using RawVector = std::vector<T, UninitialisedAllocator<T>>;

} // namespace dewpoint
