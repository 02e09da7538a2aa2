// Fails one allocation of the library, anywhere in a run that does everything.
#include <malloc.h>
#include <stdatomic.h>
#include <string.h>

#include "support.h"

static atomic_long allocations, failing = -1; // their count so far, and the number of that one

static bool fails(void) {
    return allocations++ == failing;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t bytes);
void *__real_aligned_alloc(size_t alignment, size_t bytes);

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t bytes) {
    return fails() ? NULL : __real_realloc(block, bytes);
}

void *__wrap_aligned_alloc(size_t alignment, size_t bytes) {
    return fails() ? NULL : __real_aligned_alloc(alignment, bytes);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static size_t bytes_in_use(void) {
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static void fail_at(long number, const ThrongScenario *scenario, const ThrongOptions *options) {
    allocations = 0;
    failing = number;
    ThrongError first;
    ThrongSimulation *sim = throng_create(scenario, options, &first);
    assert_false(sim && use_in_every_way(sim, &first));
    failing = -1;
    assert_int_equal(first.code, THRONG_OUT_OF_MEMORY);
    assert_non_null(strstr(first.message, "out of memory"));
    if (sim) {
        EXPECT_ERROR(THRONG_WRONG_STATE, "only be destroyed", throng_step(sim, 1, &error));
    }
    throng_destroy(sim);
}

static void any_allocation_may_fail_and_the_next_run_is_as_before(void **state) {
    (void)state;
    enum { TRIES = 150 };
    ThrongOptions options = with_threads(2);
    uint64_t hash = hash_of_every_way(&options);
    long total = allocations;
    for (long number = 0; number < total; number += number < 30 ? 1 : total / TRIES) {
        fail_at(number, &HALL, &options);
    }
    fail_at(total - 1, &HALL, &options);
    assert_int_equal(hash_of_every_way(&options), hash);
}

static void most_of_the_memory_comes_back(void **state) {
    (void)state;
    ThrongScenario large = HALL;
    large.settings = (const char *[]){"floors.floor-1.walkable={box: [0, 0, 120, 85]}", "doors=[]"};
    large.setting_count = 2;
    ThrongOptions options = with_threads(2);
    size_t before = bytes_in_use();
    allocations = 0;
    ThrongSimulation *sim = NULL;
    EXPECT(sim = throng_create(&large, &options, &error));
    size_t needed = bytes_in_use() - before;
    throng_destroy(sim);
    before = bytes_in_use();
    fail_at(allocations - 1, &large, &options);
    assert_true(bytes_in_use() <= before + needed / 20);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_allocation_may_fail_and_the_next_run_is_as_before),
        cmocka_unit_test(most_of_the_memory_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
