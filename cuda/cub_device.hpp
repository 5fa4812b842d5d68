#pragma once

#include <cstddef>

namespace dewpoint {

/// CUB's radix sort and scan, in place on buffers of the current OpenGL context that hold 32-bit
/// numbers. Failures throw Error.
class CubDevice {
public:
    /// Finds the CUDA device behind the current OpenGL context.
    CubDevice();
    ~CubDevice();
    CubDevice(const CubDevice&) = delete;
    CubDevice& operator=(const CubDevice&) = delete;

    /// Sorts the keys by their lowest bits, and writes the place that each one came from.
    void sort(unsigned keyBuffer, unsigned placeBuffer, std::size_t count, int bits);
    void exclusiveSum(unsigned buffer, std::size_t count);

private:
    char* scratch(std::size_t bytes);

    int device_ = 0;
    void* scratch_ = nullptr;
    std::size_t scratchBytes_ = 0;
};

} // namespace dewpoint
