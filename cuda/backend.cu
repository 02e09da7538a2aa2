// The CUDA backend's device, memory, waiting and timing.
#include "cuda/gpu.cuh"

#include <cstdio>
#include <cstring>

// `wanted` is 0 if the driver itself ran short, as for the stacks of a kernel's first launch.
static void report_shortage(Backend *backend, size_t wanted) {
    const Gpu &gpu = gpu_of(backend);
    size_t held = 0;
    for (const auto &allocation : gpu.allocations) {
        held += allocation.second;
    }
    size_t free = 0;
    size_t total = 0;
    if (cudaMemGetInfo(&free, &total) == cudaSuccess) {
        error_failure(
            &backend->error,
            "GPU %d is out of memory: this rank needs %s %.1f MB and holds %.1f, and %.1f of the "
            "GPU's %.1f MB are free; run one rank for each GPU, use more GPUs, or use --backend "
            "cpu",
            gpu.device, wanted ? "at least" : "more than",
            1e-6 * static_cast<double>(held + wanted), 1e-6 * static_cast<double>(held),
            1e-6 * static_cast<double>(free), 1e-6 * static_cast<double>(total));
    }
}

bool gpu_check(Backend *backend, cudaError_t status, const char *call) {
    if (status == cudaErrorMemoryAllocation) {
        report_shortage(backend, 0);
    }
    return status == cudaSuccess ||
           error_failure(&backend->error, "%.*s failed on GPU %d: %s",
                         static_cast<int>(strcspn(call, "(")), call, gpu_of(backend).device,
                         cudaGetErrorString(status));
}

static void add_phase_times(Backend *backend) {
    Gpu &gpu = gpu_of(backend);
    for (int mark = 0; mark + 1 < gpu.mark_count; mark++) {
        float milliseconds = 0;
        (void)GPU_CALL(backend,
                       cudaEventElapsedTime(&milliseconds, gpu.marks[mark], gpu.marks[mark + 1]));
        backend->phase_time[gpu.phases[mark]] += 1e-3 * milliseconds;
    }
    if (gpu.mark_count > 1) {
        std::swap(gpu.marks[0], gpu.marks[gpu.mark_count - 1]);
        gpu.phases[0] = gpu.phases[gpu.mark_count - 1];
        gpu.mark_count = 1;
    }
}

// It waits after a failure too, so that no copy outlives its host memory.
static void wait_for_stream(Backend *backend) {
    if (gpu_check(backend, cudaStreamSynchronize(gpu_of(backend).stream),
                  "cudaStreamSynchronize")) {
        add_phase_times(backend);
    }
}

// Phases are timed by events, because the host's clock would charge a kernel to whichever phase
// waits for it.
static void enter(Backend *backend, Phase phase) {
    Gpu &gpu = gpu_of(backend);
    if (gpu.mark_count == PHASE_MARKS) {
        wait_for_stream(backend);
    }
    if (GPU_CALL(backend, cudaEventRecord(gpu.marks[gpu.mark_count], gpu.stream))) {
        gpu.phases[gpu.mark_count++] = phase;
    }
}

static void *allocate(Backend *backend, size_t bytes) {
    if (backend_failed(backend)) {
        return nullptr;
    }
    void *memory = nullptr;
    cudaError_t status = cudaMalloc(&memory, bytes ? bytes : 1); // so that only failure gives null
    if (status == cudaErrorMemoryAllocation) {
        report_shortage(backend, bytes);
    }
    if (!gpu_check(backend, status, "cudaMalloc")) {
        return nullptr;
    }
    gpu_of(backend).allocations[memory] = bytes;
    return memory;
}

// cudaFree is not promised to wait for the work that uses the memory.
static void release(Backend *backend, void *memory) {
    if (gpu_of(backend).allocations.erase(memory)) {
        wait_for_stream(backend);
        gpu_check(backend, cudaFree(memory), "cudaFree");
    }
}

// A host may limit pinned memory. Copies work without, only more slowly.
static void pin(Backend *backend, void *host, size_t bytes) {
    if (backend_failed(backend)) {
        return;
    }
    cudaError_t status = cudaHostRegister(host, bytes, cudaHostRegisterDefault);
    if (status == cudaErrorMemoryAllocation || status == cudaErrorNotSupported) {
        (void)cudaGetLastError(); // Otherwise CUB would take the error for its own.
    } else if (gpu_check(backend, status, "cudaHostRegister")) {
        gpu_of(backend).pinned.insert(host);
    }
}

static void unpin(Backend *backend, void *host) {
    if (gpu_of(backend).pinned.erase(host)) {
        wait_for_stream(backend);
        gpu_check(backend, cudaHostUnregister(host), "cudaHostUnregister");
    }
}

static void copy(Backend *backend, void *to, const void *from, size_t bytes, CopyKind kind) {
    const cudaMemcpyKind kinds[] = {cudaMemcpyHostToDevice, cudaMemcpyDeviceToHost,
                                    cudaMemcpyDeviceToDevice};
    if (bytes > 0) {
        (void)GPU_CALL(backend,
                       cudaMemcpyAsync(to, from, bytes, kinds[kind], gpu_of(backend).stream));
    }
}

static void clear(Backend *backend, void *memory, size_t bytes) {
    if (bytes > 0) {
        (void)GPU_CALL(backend, cudaMemsetAsync(memory, 0, bytes, gpu_of(backend).stream));
    }
}

static void close_gpu(Backend *backend) {
    Gpu &gpu = gpu_of(backend);
    release(backend, gpu.scan_space);
    for (cudaEvent_t mark : gpu.marks) {
        if (mark) {
            gpu_check(backend, cudaEventDestroy(mark), "cudaEventDestroy");
        }
    }
    if (gpu.stream) {
        gpu_check(backend, cudaStreamDestroy(gpu.stream), "cudaStreamDestroy");
    }
    delete &gpu;
}

static const BackendCalls CALLS = {allocate,   release,  pin,   unpin,           copy,     clear,
                                   gpu_launch, gpu_sort, enter, wait_for_stream, close_gpu};

static void start_device(Backend *backend) {
    Gpu &gpu = gpu_of(backend);
    int major = 0;
    int minor = 0;
    (void)GPU_CALL(backend, cudaSetDevice(gpu.device));
    (void)GPU_CALL(backend,
                   cudaDeviceGetAttribute(&major, cudaDevAttrComputeCapabilityMajor, gpu.device));
    (void)GPU_CALL(backend,
                   cudaDeviceGetAttribute(&minor, cudaDevAttrComputeCapabilityMinor, gpu.device));
    (void)GPU_CALL(backend,
                   cudaDeviceGetAttribute(&gpu.warp_size, cudaDevAttrWarpSize, gpu.device));
    snprintf(backend->simd, sizeof backend->simd, "sm_%d", 10 * major + minor);
    gpu_load_kernels(backend);
    // The stream is not tied to the default stream, which MPI may use for its own copies.
    (void)GPU_CALL(backend, cudaStreamCreateWithFlags(&gpu.stream, cudaStreamNonBlocking));
    for (cudaEvent_t &mark : gpu.marks) {
        (void)GPU_CALL(backend, cudaEventCreate(&mark));
    }
}

extern "C" bool backend_open_cuda(Backend *backend, int number, Error *error) {
    int count = 0;
    cudaError_t status = cudaGetDeviceCount(&count);
    if (status != cudaSuccess || count == 0) {
        return error_failure(
            error, "there is no GPU, or no driver for it (CUDA says: %s)",
            cudaGetErrorString(status == cudaSuccess ? cudaErrorNoDevice : status));
    }
    *backend = Backend{};
    backend->calls = &CALLS;
    backend->state = new Gpu{};
    backend->name = "cuda";
    gpu_of(backend).device = number % count;
    start_device(backend);
    if (backend_failed(backend)) {
        backend_close(backend);
        return error_failure(error, "%s", backend->error.message);
    }
    return true;
}
