// The stand-in's warps. Each thread of one is a real thread, and runs alone up to its next barrier.
// So one is as far ahead of another as CUDA allows, and a missing barrier shows every time.
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

#include "standin.hpp"

const int warpSize = static_cast<int>(standin::setting("STANDIN_WARP", 1));

namespace {
std::mutex turn_lock;
std::condition_variable turn_passed;
unsigned turn; // the thread that may run
unsigned ended;
std::vector<uint64_t> offered(warpSize);

void await_turn(unsigned thread) {
    std::unique_lock<std::mutex> lock(turn_lock);
    turn_passed.wait(lock, [thread] { return turn == thread; });
    threadIdx = thread;
}

void pass_turn() {
    std::lock_guard<std::mutex> lock(turn_lock);
    turn = (turn + 1) % warpSize;
    turn_passed.notify_all();
}
} // namespace

void __syncwarp() {
    if (blockDim.x != static_cast<unsigned>(warpSize) || ended > 0) {
        standin::caught("a barrier that not all threads of the block reach");
    }
    if (warpSize > 1) {
        unsigned own = threadIdx.x;
        pass_turn();
        await_turn(own);
    }
}

uint64_t standin::exchange(uint64_t value, int bits) {
    offered[threadIdx.x] = value;
    __syncwarp();
    value = offered[threadIdx.x ^ bits];
    __syncwarp();
    return value;
}

void standin::run_warp(const std::function<void()> &thread) {
    std::vector<std::thread> threads;
    threads.reserve(warpSize);
    for (int number = 0; number < warpSize; number++) {
        threads.emplace_back([number, &thread] {
            await_turn(number);
            thread();
            ended++;
            pass_turn();
        });
    }
    for (std::thread &each : threads) {
        each.join();
    }
    ended = 0;
}
