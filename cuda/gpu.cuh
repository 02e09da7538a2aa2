// What the files of the CUDA backend share. All of a rank's work goes through one stream.
#pragma once

#include <cuda_runtime.h>

#include <unordered_map>
#include <unordered_set>

extern "C" {
#include "core/backend/crowd.h"
}
#include "core/simd/on_chip.h"

constexpr int PHASE_MARKS = 32;

struct Gpu {
    int device;
    int warp_size; // threads
    cudaStream_t stream;
    std::unordered_map<void *, size_t> allocations; // and their bytes
    std::unordered_set<void *> pinned;
    void *scan_space;
    size_t scan_bytes;
    // Events in the stream, each at the start of a phase.
    cudaEvent_t marks[PHASE_MARKS];
    Phase phases[PHASE_MARKS];
    int mark_count;
};

inline Gpu &gpu_of(Backend *backend) {
    return *static_cast<Gpu *>(backend->state);
}

// Records the backend's first failure. True if the call succeeded.
bool gpu_check(Backend *backend, cudaError_t status, const char *call);
// Makes a call unless the backend has failed. True if it was made and succeeded.
#define GPU_CALL(backend, call) (!backend_failed(backend) && gpu_check(backend, call, #call))

void gpu_launch(Backend *backend, const Kernel *kernel, const void *arguments, Part part);
// Fails if the binary has no code for this GPU.
void gpu_load_kernels(Backend *backend);
void gpu_sort(Backend *backend, Crowd *crowd);

template <typename... Parameters, typename... Arguments>
void launch_blocks(Backend *backend, int64_t blocks, int threads, void (*kernel)(Parameters...),
                   const Arguments &...arguments) {
    if (blocks == 0) {
        return; // an empty grid is an error
    }
    cudaLaunchConfig_t config = {};
    config.gridDim = dim3(static_cast<unsigned>(blocks));
    config.blockDim = dim3(threads);
    config.stream = gpu_of(backend).stream;
    (void)GPU_CALL(backend, cudaLaunchKernelEx(&config, kernel, arguments...));
}

// Launches a thread for each of `count` items.
template <typename... Parameters, typename... Arguments>
void launch_over(Backend *backend, int64_t count, void (*kernel)(Parameters...),
                 const Arguments &...arguments) {
    launch_blocks(backend, (count + BLOCK_THREADS - 1) / BLOCK_THREADS, BLOCK_THREADS, kernel,
                  arguments...);
}

// The number is 64 bits wide, because the last block may run past the largest int32_t.
static __device__ __forceinline__ int64_t item_number() {
    return static_cast<int64_t>(blockIdx.x) * blockDim.x + threadIdx.x;
}
