// Every kernel of the table, a person or a row to a thread.
#include "cuda/gpu.cuh"

#include "core/backend/kernels.h"

static __host__ __device__ int64_t thread_count(KernelKind kind, Part part) {
    return static_cast<int64_t>(part.people.count) * (kind == BY_ROW ? part.tiles.count : 1);
}

static __device__ __forceinline__ Batch batch_of_thread(KernelKind kind, const KernelContext &step,
                                                        Part part) {
    if (kind == BY_ROW) {
        return Batch{part.people.first + static_cast<int32_t>(item_number() % part.people.count), 1,
                     part.tiles.first + static_cast<int32_t>(item_number() / part.people.count)};
    }
    int32_t person = part.people.first + static_cast<int32_t>(item_number());
    return Batch{person, 1, kind == BY_PERSON ? NO_TILE : step.people.tile[person]};
}

// The step stays in the constant bank although its address is taken.
#define DEFINE_KERNEL(constant, name, kind)                                                \
    __global__ void device_##name(const __grid_constant__ KernelContext step, Part part) { \
        if (item_number() < thread_count(kind, part)) {                                    \
            kernel_##name(&step, batch_of_thread(kind, step, part));                       \
        }                                                                                  \
    }
FOR_EACH_KERNEL(DEFINE_KERNEL)

struct GpuKernel {
    void (*run)(KernelContext, Part);
    KernelKind kind;
};

#define TABLE_ENTRY(constant, name, kind) {device_##name, kind},
static const GpuKernel KERNELS[KERNEL_COUNT] = {FOR_EACH_KERNEL(TABLE_ENTRY)};

void gpu_launch(Backend *backend, Kernel kernel, const KernelContext *step, Part part) {
    launch_over(backend, thread_count(KERNELS[kernel].kind, part), KERNELS[kernel].run, *step,
                part);
}

void gpu_load_kernels(Backend *backend) {
    for (const GpuKernel &kernel : KERNELS) {
        cudaFuncAttributes attributes;
        (void)GPU_CALL(backend, cudaFuncGetAttributes(&attributes, kernel.run));
    }
}
