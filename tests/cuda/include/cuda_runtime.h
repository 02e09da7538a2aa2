// A stand-in for the part of the CUDA runtime that cuda/ uses, so that those files run on the CPU.
// It takes every liberty that CUDA allows and a real GPU seldom takes. Device memory is out of the
// host's reach, starts as garbage and has guards. Threads run in shuffled order. Nothing queued is
// done until something waits for it. docs/contributing.md lists the variables that control it.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <functional>
#include <tuple>

#define __global__
#define __device__
#define __host__
#define __shared__ static thread_local // Threads use only their own part of it.
#define __launch_bounds__(...)
#define __grid_constant__
#define __forceinline__ inline
#define __CUDA_ARCH__ 750 // so that the kernels take their device branches

enum cudaError_t {
    cudaSuccess = 0,
    cudaErrorInvalidValue = 1,
    cudaErrorMemoryAllocation = 2,
    cudaErrorInvalidConfiguration = 9,
    cudaErrorNoDevice = 100,
    cudaErrorInvalidDevice = 101,
    cudaErrorInvalidResourceHandle = 400,
    cudaErrorNotReady = 600,
    cudaErrorNotSupported = 801,
    cudaErrorUnknown = 999,
};
enum cudaMemcpyKind {
    cudaMemcpyHostToDevice = 1,
    cudaMemcpyDeviceToHost,
    cudaMemcpyDeviceToDevice
};
enum cudaDeviceAttr {
    cudaDevAttrWarpSize = 10,
    cudaDevAttrComputeCapabilityMajor = 75,
    cudaDevAttrComputeCapabilityMinor
};
constexpr unsigned cudaStreamNonBlocking = 1;
constexpr unsigned cudaHostRegisterDefault = 0;

using cudaStream_t = struct Stream *;
using cudaEvent_t = struct Event *;

struct dim3 {
    unsigned x;
    constexpr dim3(unsigned size = 1) : x(size) {
    }
};

struct cudaLaunchConfig_t {
    dim3 gridDim, blockDim;
    cudaStream_t stream;
};

struct cudaFuncAttributes {};

extern dim3 blockDim;
extern thread_local dim3 blockIdx, threadIdx;
extern const int warpSize;

const char *cudaGetErrorString(cudaError_t error);
inline cudaError_t cudaGetLastError() {
    return cudaSuccess;
}
cudaError_t cudaGetDeviceCount(int *count);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr attribute, int device);

cudaError_t cudaMalloc(void **memory, size_t bytes);
cudaError_t cudaFree(void *memory);
cudaError_t cudaMemGetInfo(size_t *free, size_t *total);
cudaError_t cudaHostRegister(void *host, size_t bytes, unsigned flags);
cudaError_t cudaHostUnregister(void *host);
cudaError_t cudaMemcpyAsync(void *to, const void *from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);
cudaError_t cudaMemsetAsync(void *memory, int value, size_t bytes, cudaStream_t stream);

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaEventCreate(cudaEvent_t *event);
cudaError_t cudaEventDestroy(cudaEvent_t event);
cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream);
cudaError_t cudaEventElapsedTime(float *milliseconds, cudaEvent_t start, cudaEvent_t end);

namespace standin {
// Counts a call. True for the one that STANDIN_FAIL_CALL names.
bool call_fails();
// Ends the process if the bytes hold an address of the host's.
void refuse_host_pointers(const void *bytes, size_t size);
cudaError_t enqueue(cudaStream_t stream, std::function<void()> work);
cudaError_t enqueue_grid(const cudaLaunchConfig_t *config, std::function<void()> thread);
// Waits for the warp, and returns the value of the thread whose number differs in these bits.
uint64_t exchange(uint64_t value, int bits);
} // namespace standin

template <typename Kernel> cudaError_t cudaFuncGetAttributes(cudaFuncAttributes *, Kernel *) {
    return standin::call_fails() ? cudaErrorUnknown : cudaSuccess;
}

template <typename... Parameters, typename... Arguments>
cudaError_t cudaLaunchKernelEx(const cudaLaunchConfig_t *config, void (*kernel)(Parameters...),
                               Arguments &&...arguments) {
    auto inspect = [](Parameters... copies) {
#if __has_builtin(__builtin_clear_padding)
        (__builtin_clear_padding(&copies), ...);
#endif
        // NOLINTNEXTLINE(bugprone-sizeof-expression): an argument may be a pointer.
        (standin::refuse_host_pointers(&copies, sizeof copies), ...);
    };
    auto enqueue = [=](Parameters... values) {
        inspect(values...);
        return standin::enqueue_grid(config, [=] { kernel(values...); });
    };
    return enqueue(arguments...);
}

// As on a GPU, these order nothing else.
template <typename Number> Number atomicAdd(Number *total, Number amount) {
    return __atomic_fetch_add(total, amount, __ATOMIC_RELAXED);
}

template <typename Number> Number atomicMax(Number *highest, Number value) {
    Number before = __atomic_load_n(highest, __ATOMIC_RELAXED);
    while (value > before && !__atomic_compare_exchange_n(highest, &before, value, true,
                                                          __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
    }
    return before;
}

void __syncwarp();

template <typename Number> Number __shfl_xor_sync(unsigned, Number value, int bits) {
    uint64_t word = 0;
    memcpy(&word, &value, sizeof value);
    word = standin::exchange(word, bits);
    memcpy(&value, &word, sizeof value);
    return value;
}

inline bool __any_sync(unsigned mask, bool value) {
    for (int bits = 1; bits < warpSize; bits *= 2) {
        value = __shfl_xor_sync(mask, value, bits) || value;
    }
    return value;
}

inline int __popc(unsigned bits) {
    return __builtin_popcount(bits);
}
inline int __ffs(int bits) {
    return __builtin_ffs(bits);
}
