// The stand-in's warps. Each thread of one is a real thread. Usually it runs alone up to its next
// barrier, so one is as far ahead of another as CUDA allows, and a missing barrier shows every
// time. With STANDIN_THREADS they run at once, for ThreadSanitizer to watch.
#include <pthread.h>

#include <atomic>
#include <condition_variable>
#include <mutex>
#include <vector>

#include "standin.hpp"

const int warpSize = static_cast<int>(standin::setting("STANDIN_WARP", 1));

namespace {
struct Warp {
    pthread_barrier_t barrier{};
    std::mutex turn_lock;
    std::condition_variable turn_passed;
    unsigned turn = 0; // the thread that may run
    std::atomic<bool> has_ended_thread{false};
    std::vector<uint64_t> offered = std::vector<uint64_t>(warpSize);
};
thread_local Warp *own_warp;

void await_turn() {
    std::unique_lock<std::mutex> lock(own_warp->turn_lock);
    own_warp->turn_passed.wait(lock, [] { return own_warp->turn == threadIdx.x; });
}

void pass_turn() {
    std::lock_guard<std::mutex> lock(own_warp->turn_lock);
    own_warp->turn = (own_warp->turn + 1) % warpSize;
    own_warp->turn_passed.notify_all();
}
} // namespace

void __syncwarp() {
    if (blockDim.x != static_cast<unsigned>(warpSize) || (own_warp && own_warp->has_ended_thread)) {
        standin::caught("a barrier that not all threads of the block reach");
    }
    if (own_warp && standin::concurrency > 1) {
        pthread_barrier_wait(&own_warp->barrier);
    } else if (own_warp) {
        pass_turn();
        await_turn();
    }
}

uint64_t standin::exchange(uint64_t value, int bits) {
    own_warp->offered[threadIdx.x] = value;
    __syncwarp();
    value = own_warp->offered[threadIdx.x ^ bits];
    __syncwarp();
    return value;
}

void standin::run_warp(unsigned block, const std::function<void()> &thread) {
    Warp warp;
    pthread_barrier_init(&warp.barrier, nullptr, warpSize);
    run_threads(warpSize, [&](unsigned number) {
        own_warp = &warp;
        blockIdx = block;
        threadIdx = number;
        if (concurrency > 1) {
            thread();
            return;
        }
        await_turn();
        thread();
        warp.has_ended_thread = true;
        pass_turn();
    });
    pthread_barrier_destroy(&warp.barrier);
}
