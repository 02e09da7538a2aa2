// Where a GPU keeps a thread's arrays. A struct with an array that is indexed at run time cannot
// live in registers, so nvcc would put all of it in slow memory. ON_CHIP declares a variable or a
// member that points into the block's shared memory instead. On a CPU it is an array of one.
//
// PLACE_ON_CHIP comes before the first use. Each line that calls it has one object for each thread,
// so what it placed before must be out of use.
#pragma once

// This is whole warps, and small enough to fill a multiprocessor although the kernels use many
// registers.
enum { BLOCK_THREADS = 128 };

#if defined(__CUDACC__) || defined(__CUDA_ARCH__)
#define ON_CHIP(Type, name) Type *name
#define PLACE_ON_CHIP(Type, pointer)                                                       \
    do {                                                                                   \
        static_assert(sizeof(Type) % 8 == 4, "an odd number of words spreads over banks"); \
        __shared__ Type of_threads[BLOCK_THREADS];                                         \
        (pointer) = of_threads + threadIdx.x;                                              \
    } while (0)
#else
#define ON_CHIP(Type, name) Type name[1]
#define PLACE_ON_CHIP(Type, pointer) ((void)0)
#endif
