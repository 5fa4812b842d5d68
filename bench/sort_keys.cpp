// Times the radix sort beside oneTBB's parallel comparison sort, on keys with their places.
#include "spatial/sorter.hpp"

#include <fmt/core.h>
#include <tbb/parallel_sort.h>

#include <algorithm>
#include <chrono>
#include <random>

namespace {

using dewpoint::Indices;

template <typename Work>
double millisecondsOf(Work work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start)
        .count();
}

bool compare(std::size_t count, int bits) {
    std::mt19937 random(1);
    Indices keys(count);
    std::vector<std::uint64_t> pairs(count);
    for (std::size_t i = 0; i < count; ++i) {
        keys[i] = random() >> (32 - bits);
        pairs[i] = std::uint64_t{keys[i]} << 32 | i;
    }
    Indices places;
    const double radix = millisecondsOf([&] { places = dewpoint::cpuSorter().sort(keys, bits); });
    const double comparison = millisecondsOf([&] { tbb::parallel_sort(pairs); });
    fmt::print("Sort {} keys of {} bits: radix {:.0f} ms, tbb::parallel_sort {:.0f} ms\n", count,
               bits, radix, comparison);
    return std::ranges::equal(places, pairs, {}, {},
                              [](std::uint64_t pair) { return static_cast<std::uint32_t>(pair); });
}

} // namespace

int main() {
    return compare(4'500'000, 18) && compare(4'500'000, 32) ? 0 : 1;
}
