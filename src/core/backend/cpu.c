// The CPU backend picks a vector width at run time, and shares tiles among OpenMP threads. It
// queues nothing: all work is done before the call returns.
#include "core/backend/cpu.h"

#include <omp.h>
#include <stdio.h>
#include <string.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

#include "core/agents/people.h"
#include "core/backend/stopwatch.h"
#include "core/base/memory.h"

enum { FEW_PEOPLE = 64, FEW_ITEMS = 8 };         // below these, threads cost more than they save
enum { STAGGER = 5 * 64, SMALLEST_PAGE = 4096 }; // bytes

typedef struct {
    Width width;
    Phase phase;
    double entered; // s
    size_t offset;  // of the last block in its page
} Cpu;

// Each block starts at another line of its first page. Kernels walk dozens of columns in step,
// which would otherwise all compete for one set of the cache.
static void *allocate(Backend *backend, size_t bytes) {
    Cpu *cpu = backend->state;
    cpu->offset = (cpu->offset + STAGGER) % SMALLEST_PAGE;
    char *pages = memory_pages(cpu->offset + bytes);
#ifdef __SANITIZE_ADDRESS__
    ASAN_POISON_MEMORY_REGION(pages, memory_whole_pages(cpu->offset + bytes));
    ASAN_UNPOISON_MEMORY_REGION(pages + cpu->offset, bytes);
#endif
    return pages + cpu->offset;
}

static void release(Backend *backend, void *memory) {
    (void)backend;
    if (memory) {
        free((char *)memory - (uintptr_t)memory % SMALLEST_PAGE);
    }
}

static void copy(Backend *backend, void *to, const void *from, size_t bytes, CopyKind kind) {
    (void)backend;
    (void)kind;
    if (bytes > 0) {
        memcpy(to, from, bytes);
    }
}

static void clear(Backend *backend, void *memory, size_t bytes) {
    (void)backend;
    memset(memory, 0, bytes);
}

// One launch.
typedef struct {
    KernelKind kind;
    CpuKernel *run;
    const void *arguments;
    Part part;
    double *tile_work; // NULL unless it is being measured
} Task;

static void run_item(const Task *task, int32_t item) {
    if (task->kind == BY_ROW) {
        task->run(task->arguments, task->part.people, item);
        return;
    }
    const int32_t *start = task->part.bin_start + (int64_t)item * TILE_BINS;
    if (start[TILE_BINS] > start[0]) {
        task->run(task->arguments, (Span){start[0], start[TILE_BINS] - start[0]}, item);
    }
}

static void run_items(const Task *task, int32_t first, int32_t end) {
    Stopwatch watch = task->tile_work ? stopwatch_start() : (Stopwatch){0};
    for (int32_t item = first; item < end; item++) {
        run_item(task, item);
        if (task->tile_work) {
            double lap = stopwatch_lap(&watch);
#pragma omp atomic
            task->tile_work[item / task->part.items_a_tile] += lap;
        }
    }
}

static void run_task(const Task *task, Span items, bool few) {
    int32_t end = items.first + items.count;
    int threads = omp_get_max_threads();
    if (threads == 1 || few) {
        run_items(task, items.first, end);
        return;
    }
    // A thread takes runs of consecutive tiles, so that it finds the neighbours in its own cache.
    int32_t length = 1 + items.count / (16 * threads);
#pragma omp parallel for schedule(dynamic)
    for (int32_t first = items.first; first < end; first += length) {
        run_items(task, first, first + length < end ? first + length : end);
    }
}

static double work_clock(const Backend *backend) {
    return backend->work ? clock_cpu_seconds() : 0;
}

static void add_work_by_person(Backend *backend, double began) {
    if (backend->work) {
        backend->work->people += clock_cpu_seconds() - began;
    }
}

static void launch(Backend *backend, const Kernel *kernel, const void *arguments, Part part) {
    CpuKernel *run = kernel->cpu[((const Cpu *)backend->state)->width];
    if (kernel->kind == BY_PERSON) {
        double began = work_clock(backend);
        // These kernels do little but add to shared totals, for which threads would contend.
        run(arguments, part.people, NO_TILE);
        add_work_by_person(backend, began);
        return;
    }
    KernelKind kind = kernel->kind == BY_TEAM ? BY_ROW : kernel->kind;
    assert(kind == BY_ROW || part.bin_start);
    Task task = {kind, run, arguments, part,
                 backend->work && part.items_a_tile > 0 ? backend->work->tiles : NULL};
    run_task(&task, part.tiles,
             kind == BY_ROW ? part.tiles.count < FEW_ITEMS : part.people.count < FEW_PEOPLE);
}

static void sort(Backend *backend, struct Crowd *crowd) {
    double began = work_clock(backend);
    cpu_sort(backend, crowd);
    add_work_by_person(backend, began);
}

static void enter(Backend *backend, Phase phase) {
    Cpu *cpu = backend->state;
    double now = clock_seconds();
    backend->phase_time[cpu->phase] += now - cpu->entered;
    cpu->phase = phase;
    cpu->entered = now;
}

static void wait_for_nothing(Backend *backend) {
    (void)backend;
}

static void close_cpu(Backend *backend) {
    free(backend->state);
}

static const BackendCalls CALLS = {.allocate = allocate,
                                   .release = release,
                                   .copy = copy,
                                   .clear = clear,
                                   .launch = launch,
                                   .sort = sort,
                                   .enter = enter,
                                   .wait = wait_for_nothing,
                                   .close = close_cpu};

typedef struct {
    const char *name;
    Width width;
    bool supported;
} WidthChoice;

static void open_at(Backend *backend, const WidthChoice *width) {
    Cpu *cpu = NEW(Cpu, 1);
    *cpu = (Cpu){width->width, PHASE_NONE, clock_seconds(), 0};
    *backend = (Backend){.calls = &CALLS, .state = cpu, .name = "cpu", .on_host = true};
    snprintf(backend->simd, sizeof backend->simd, "%s", width->name);
}

bool backend_open_cpu(Backend *backend, const char *simd, Error *error) {
    const WidthChoice widest_first[] = {
#ifdef __x86_64__
        {"avx512", WIDTH_AVX512,
         __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")},
        {"avx2", WIDTH_AVX2, __builtin_cpu_supports("avx2")},
#else
        {"avx512", WIDTH_AVX512, false},
        {"avx2", WIDTH_AVX2, false},
#endif
        {"vec4", WIDTH_VEC4, true},
        {"scalar", WIDTH_SCALAR, true},
    };
    const SourceLine source = {"THRONG_SIMD", 0};
    for (size_t i = 0; i < sizeof widest_first / sizeof *widest_first; i++) {
        const WidthChoice *width = widest_first + i;
        if (simd ? strcmp(simd, width->name) != 0 : !width->supported) {
            continue;
        }
        if (!width->supported) {
            return error_input(error, source, "this CPU has no %s; unset the variable", simd);
        }
        open_at(backend, width);
        return true;
    }
    return error_input(error, source, "'%s' is not one of scalar, vec4, avx2 and avx512", simd);
}
