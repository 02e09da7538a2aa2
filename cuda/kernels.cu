// Compiles the kernels of every kernels.c for the GPU, with one person or row for each thread.
#include "cuda/gpu.cuh"

// Four blocks on a multiprocessor leave a thread 128 registers, and more blocks gain nothing. Older
// architectures need more registers for some kernels.
#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ >= 900
constexpr int RESIDENT_BLOCKS = 4;
#else
[[maybe_unused]] constexpr int RESIDENT_BLOCKS = 3;
#endif

static __host__ __device__ int64_t thread_count(KernelKind kind, Part part) {
    return static_cast<int64_t>(part.people.count) * (kind == BY_ROW ? part.tiles.count : 1);
}

static __device__ __forceinline__ Batch batch_of_thread(KernelKind kind, Part part) {
    if (kind == BY_TEAM) {
        return Batch{0, 1, part.tiles.first + static_cast<int32_t>(blockIdx.x)};
    }
    if (kind == BY_ROW) {
        return Batch{part.people.first + static_cast<int32_t>(item_number() % part.people.count), 1,
                     part.tiles.first + static_cast<int32_t>(item_number() / part.people.count)};
    }
    int32_t person = part.people.first + static_cast<int32_t>(item_number());
    return Batch{person, 1, kind == BY_PERSON ? NO_TILE : part.tile_of_person[person]};
}

struct GpuKernel {
    void (*launch)(Backend *backend, KernelKind kind, const void *arguments, Part part);
    void (*load)(Backend *backend);
};

// It is filled before main() starts, and only read after that.
static std::unordered_map<const Kernel *, GpuKernel> gpu_kernels;

template <typename Arguments, void (*function)(Arguments, Part)>
static bool register_kernel(const Kernel *kernel) {
    auto launch = [](Backend *backend, KernelKind kind, const void *bytes, Part part) {
        const auto &arguments = *static_cast<const Arguments *>(bytes);
        if (kind == BY_TEAM) {
            launch_blocks(backend, part.tiles.count, gpu_of(backend).warp_size, function, arguments,
                          part);
        } else {
            launch_over(backend, thread_count(kind, part), function, arguments, part);
        }
    };
    auto load = [](Backend *backend) {
        cudaFuncAttributes attributes;
        (void)GPU_CALL(backend, cudaFuncGetAttributes(&attributes, function));
    };
    return gpu_kernels.emplace(kernel, GpuKernel{launch, load}).second;
}

// The arguments stay in the constant bank although their address is taken.
#define DEFINE_KERNEL(NAME, function, kind, Arguments)                                   \
    static_assert(sizeof(Arguments) + sizeof(Part) <= 4096, "CUDA passes at most 4 kB"); \
    __global__ void __launch_bounds__(BLOCK_THREADS, RESIDENT_BLOCKS)                    \
        device_##function(const __grid_constant__ Arguments arguments, Part part) {      \
        if ((kind) == BY_TEAM || item_number() < thread_count(kind, part)) {             \
            function(&arguments, batch_of_thread(kind, part));                           \
        }                                                                                \
    }                                                                                    \
    extern const Kernel NAME;                                                            \
    [[maybe_unused]] static const bool has_##function =                                  \
        register_kernel<Arguments, device_##function>(&(NAME));

#include "kernel_files.h" // which the build writes

void gpu_launch(Backend *backend, const Kernel *kernel, const void *arguments, Part part) {
    gpu_kernels.at(kernel).launch(backend, kernel->kind, arguments, part);
}

void gpu_load_kernels(Backend *backend) {
    for (const auto &entry : gpu_kernels) {
        entry.second.load(backend);
    }
}
