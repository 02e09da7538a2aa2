// What the files of the stand-in share.
#pragma once

#include <cuda_runtime.h>

namespace standin {
// The status with which the process ends when it is caught.
constexpr int CAUGHT = 97;
[[noreturn]] void caught(const char *what);

// How many threads, or warps, run at once. With more than one, those of a warp do so too.
extern const unsigned concurrency;
// Runs the work on that many new threads, which get their numbers.
void run_threads(unsigned count, const std::function<void(unsigned)> &work);
// Runs the threads of a block that is one warp.
void run_warp(unsigned block, const std::function<void()> &thread);

// From the environment.
long setting(const char *name, long otherwise);

// Device memory can be reached while one of these exists. The guards are checked at its end.
struct DeviceAccess {
    DeviceAccess();
    ~DeviceAccess();
};

bool on_device(const void *memory, size_t bytes);

// Written to the file STANDIN_REPORT, with the process's id appended, when a stream is destroyed.
struct Report {
    long device = -1;
    long calls = 0;
    long launches = 0, waits = 0; // CUB's own launches are not counted
    long bytes_in = 0, bytes_out = 0;
    long pageable_bytes = 0;      // of those, to or from memory that was not pinned
    long direct_messages = 0;     // that MPI took from or put into device memory
    long queued = 0;              // kernels not yet run
    long overlapped_receives = 0; // posted while kernels were queued
    long allocations = 0;         // not freed
};
extern Report report;
} // namespace standin
