// The stand-in's devices, streams, events and launches.
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "standin.hpp"

struct Stream {
    std::vector<std::function<void()>> queue;
};

struct Event {
    bool recorded, done;
    std::chrono::steady_clock::time_point time;
};

dim3 blockDim;
thread_local dim3 blockIdx, threadIdx;

namespace standin {
Report report;
const unsigned concurrency = static_cast<unsigned>(setting("STANDIN_THREADS", 1));

void caught(const char *what) {
    fprintf(stderr, "CUDA stand-in: %s\n", what);
    _exit(CAUGHT);
}

long setting(const char *name, long otherwise) {
    const char *text = getenv(name);
    return text ? strtol(text, nullptr, 10) : otherwise;
}

// With several ranks, only the last one fails, so that the others have to be told.
bool call_fails() {
    static const bool last_rank =
        setting("OMPI_COMM_WORLD_RANK", 0) == setting("OMPI_COMM_WORLD_SIZE", 1) - 1;
    static const long failing = last_rank ? setting("STANDIN_FAIL_CALL", 0) : 0;
    return ++report.calls == failing;
}

cudaError_t enqueue(cudaStream_t stream, std::function<void()> work) {
    if (call_fails()) {
        return cudaErrorUnknown;
    }
    if (!stream) {
        return cudaErrorInvalidResourceHandle;
    }
    stream->queue.push_back(std::move(work));
    return cudaSuccess;
}

void run_threads(unsigned count, const std::function<void(unsigned)> &work) {
    std::vector<std::thread> threads;
    threads.reserve(count);
    for (unsigned number = 0; number < count; number++) {
        threads.emplace_back(work, number);
    }
    for (std::thread &each : threads) {
        each.join();
    }
}

// The threads of all blocks are mixed, as they may be on a GPU that holds them all at once.
static void run_grid(unsigned blocks, unsigned threads, const std::function<void()> &thread) {
    static std::minstd_rand random;
    bool by_warps = warpSize > 1 && threads == static_cast<unsigned>(warpSize);
    std::vector<unsigned> order(size_t{blocks} * (by_warps ? 1 : threads));
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), random);
    blockDim = threads;
    auto run_share = [&](unsigned share) {
        for (size_t place = share; place < order.size(); place += concurrency) {
            if (by_warps) {
                run_warp(order[place], thread);
            } else {
                blockIdx = order[place] / threads;
                threadIdx = order[place] % threads;
                thread();
            }
        }
    };
    if (concurrency > 1) {
        run_threads(concurrency, run_share);
    } else {
        run_share(0);
    }
    report.queued--;
}

cudaError_t enqueue_grid(const cudaLaunchConfig_t *config, std::function<void()> thread) {
    unsigned blocks = config->gridDim.x;
    unsigned threads = config->blockDim.x;
    if (blocks == 0 || threads == 0 || threads > 1024) {
        return cudaErrorInvalidConfiguration;
    }
    report.queued++;
    report.launches++;
    return enqueue(config->stream,
                   [=, thread = std::move(thread)] { run_grid(blocks, threads, thread); });
}

static void write_report() {
    const char *name = getenv("STANDIN_REPORT");
    FILE *file = name ? fopen((name + std::to_string(getpid())).c_str(), "w") : nullptr;
    if (file) {
        fprintf(file,
                R"({"device": %ld, "calls": %ld, "bytes_in": %ld, "bytes_out": %ld, )"
                R"("pageable_bytes": %ld, "direct_messages": %ld, "overlapped_receives": %ld, )"
                R"("allocations": %ld, "launches": %ld, "waits": %ld})",
                report.device, report.calls, report.bytes_in, report.bytes_out,
                report.pageable_bytes, report.direct_messages, report.overlapped_receives,
                report.allocations, report.launches, report.waits);
        fclose(file);
    }
}

static cudaError_t outcome() {
    return call_fails() ? cudaErrorUnknown : cudaSuccess;
}
} // namespace standin

using namespace standin;

// shared_raise reads a total before it raises it atomically, and any value that it had will do.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
extern "C" const char *__tsan_default_suppressions() {
    return "race:shared_raise\n";
}

const char *cudaGetErrorString(cudaError_t error) {
    static std::string text;
    text = "error " + std::to_string(error) + " of the stand-in";
    return text.c_str();
}

cudaError_t cudaGetDeviceCount(int *count) {
    *count = static_cast<int>(setting("STANDIN_DEVICES", 1));
    return *count > 0 ? outcome() : cudaErrorNoDevice;
}

cudaError_t cudaSetDevice(int device) {
    report.device = device;
    return device >= 0 && device < setting("STANDIN_DEVICES", 1) ? outcome()
                                                                 : cudaErrorInvalidDevice;
}

// No real GPU is sm_0, so a result from the stand-in cannot be taken for one from a GPU.
cudaError_t cudaDeviceGetAttribute(int *value, cudaDeviceAttr attribute, int) {
    *value = attribute == cudaDevAttrWarpSize ? warpSize : 0;
    return outcome();
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t *stream, unsigned) {
    cudaError_t status = outcome();
    *stream = status == cudaSuccess ? new Stream : nullptr;
    return status;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
    delete stream;
    write_report();
    return outcome();
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
    report.waits++;
    if (stream && !stream->queue.empty()) {
        DeviceAccess access;
        for (const auto &work : stream->queue) {
            work();
        }
        stream->queue.clear();
    }
    return outcome();
}

cudaError_t cudaEventCreate(cudaEvent_t *event) {
    cudaError_t status = outcome();
    *event = status == cudaSuccess ? new Event{} : nullptr;
    return status;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
    delete event;
    return outcome();
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
    *event = {true, false, {}};
    return enqueue(stream, [event] { *event = {true, true, std::chrono::steady_clock::now()}; });
}

cudaError_t cudaEventElapsedTime(float *milliseconds, cudaEvent_t start, cudaEvent_t end) {
    if (!start->recorded || !end->recorded) {
        return cudaErrorInvalidResourceHandle;
    }
    *milliseconds = std::chrono::duration<float, std::milli>(end->time - start->time).count();
    return start->done && end->done ? outcome() : cudaErrorNotReady;
}
