#include "cub_device.hpp"

#include "model/error.hpp"

#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>
#include <cuda_gl_interop.h>

#include <string>

namespace dewpoint {
namespace {

void check(cudaError_t status, const char* step) {
    if (status != cudaSuccess) {
        cudaGetLastError(); // Or the next kernel launch would report this failure as its own.
        throw Error(std::string(step) + " failed: " + cudaGetErrorString(status));
    }
}

/// An OpenGL buffer, lent to CUDA. Mapping waits for earlier OpenGL commands, and unmapping makes
/// later ones wait for CUDA's. It is registered anew each time, since buffers are replaced as they
/// grow and their names are used again.
class MappedBuffer {
public:
    MappedBuffer(GLuint buffer, std::size_t count) {
        check(cudaGraphicsGLRegisterBuffer(&resource_, buffer, cudaGraphicsRegisterFlagsNone),
              "registering a buffer");
        try {
            check(cudaGraphicsMapResources(1, &resource_), "mapping a buffer");
            mapped_ = true;
            std::size_t bytes = 0;
            check(cudaGraphicsResourceGetMappedPointer(&data_, &bytes, resource_),
                  "addressing a buffer");
            check(bytes < count * sizeof(unsigned) ? cudaErrorInvalidValue : cudaSuccess,
                  "sizing a buffer");
        } catch (...) {
            giveBack();
            throw;
        }
    }
    ~MappedBuffer() { giveBack(); }
    MappedBuffer(const MappedBuffer&) = delete;
    MappedBuffer& operator=(const MappedBuffer&) = delete;

    unsigned* data() const { return static_cast<unsigned*>(data_); }

private:
    void giveBack() {
        if (mapped_) {
            cudaGraphicsUnmapResources(1, &resource_);
        }
        cudaGraphicsUnregisterResource(resource_);
    }

    cudaGraphicsResource_t resource_ = nullptr;
    bool mapped_ = false;
    void* data_ = nullptr;
};

__global__ void numberPlaces(unsigned* places, unsigned count) {
    const unsigned index = blockIdx.x * blockDim.x + threadIdx.x;
    if (index < count) {
        places[index] = index;
    }
}

} // namespace

CubDevice::CubDevice() {
    unsigned found = 0;
    check(cudaGLGetDevices(&found, &device_, 1, cudaGLDeviceListAll), "finding the graphics card");
    check(found == 0 ? cudaErrorNoDevice : cudaSuccess, "finding the graphics card");
}

CubDevice::~CubDevice() {
    cudaFree(scratch_);
}

void CubDevice::sort(unsigned keyBuffer, unsigned placeBuffer, std::size_t count, int bits) {
    if (count == 0) {
        return;
    }
    check(cudaSetDevice(device_), "choosing the device"); // The choice holds for one thread only.
    const MappedBuffer keys(keyBuffer, count);
    const MappedBuffer places(placeBuffer, count);
    const auto items = static_cast<int>(count);
    const int endBit = bits > 0 ? bits : 1;
    const auto sortPairs = [&](void* work, std::size_t& workBytes, const unsigned* keysIn,
                               const unsigned* placesIn) {
        check(cub::DeviceRadixSort::SortPairs(work, workBytes, keysIn, keys.data(), placesIn,
                                              places.data(), items, 0, endBit),
              "sorting");
    };
    std::size_t workBytes = 0;
    sortPairs(nullptr, workBytes, nullptr, nullptr); // With no work space, CUB only measures it.

    // CUB's inputs and outputs may not overlap.
    const std::size_t listBytes = (count * sizeof(unsigned) + 255) / 256 * 256;
    char* memory = scratch(2 * listBytes + workBytes);
    auto* keysIn = reinterpret_cast<unsigned*>(memory);
    auto* placesIn = reinterpret_cast<unsigned*>(memory + listBytes);
    check(cudaMemcpy(keysIn, keys.data(), count * sizeof(unsigned), cudaMemcpyDeviceToDevice),
          "copying keys");
    constexpr unsigned threads = 256;
    numberPlaces<<<(items + threads - 1) / threads, threads>>>(placesIn, items);
    check(cudaGetLastError(), "numbering places");
    sortPairs(memory + 2 * listBytes, workBytes, keysIn, placesIn);
    check(cudaStreamSynchronize(nullptr), "sorting");
}

void CubDevice::exclusiveSum(unsigned buffer, std::size_t count) {
    if (count == 0) {
        return;
    }
    check(cudaSetDevice(device_), "choosing the device");
    const MappedBuffer numbers(buffer, count);
    const auto sum = [&](void* work, std::size_t& workBytes) {
        check(cub::DeviceScan::ExclusiveSum(work, workBytes, numbers.data(), numbers.data(),
                                            static_cast<int>(count)),
              "summing");
    };
    std::size_t workBytes = 0;
    sum(nullptr, workBytes);
    sum(scratch(workBytes), workBytes);
    check(cudaStreamSynchronize(nullptr), "summing");
}

char* CubDevice::scratch(std::size_t bytes) {
    if (bytes > scratchBytes_) {
        cudaFree(scratch_);
        scratch_ = nullptr;
        scratchBytes_ = 0;
        check(cudaMalloc(&scratch_, bytes), "allocating graphics memory");
        scratchBytes_ = bytes;
    }
    return static_cast<char*>(scratch_);
}

} // namespace dewpoint
