#pragma once

#include "spatial/parallel.hpp"

#include <cstdint>

namespace dewpoint {

using Indices = RawVector<std::uint32_t>;

/// A stable sort of unsigned keys. Every back end gives the same result.
class Sorter {
public:
    virtual ~Sorter() = default;

    /// Sorts keys, which are all below 2^bits, and returns the place that each one came from.
    virtual Indices sort(Indices& keys, int bits) = 0;
};

/// A radix sort on all cores. It keeps no state, so threads may share it.
Sorter& cpuSorter();

} // namespace dewpoint
