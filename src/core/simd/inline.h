// How kernel code is declared, for a C compiler and for nvcc.
#pragma once

#ifdef __CUDACC__
#define INLINE static __device__ __forceinline__
#define STAGE static __device__ __forceinline__
#elif defined(__SANITIZE_ADDRESS__) || !defined(__OPTIMIZE__)
// Forced inlining under the sanitizers, or without optimisation, takes minutes to compile.
#define INLINE static inline
#define STAGE static inline
#else
#define INLINE static inline __attribute__((always_inline))
// A STAGE is a large part of a kernel. It is not inlined, so that it has the registers to itself
// and a name in a profile.
#define STAGE static __attribute__((noinline, unused))
#endif

// ROLLED goes before a loop that nvcc would otherwise unroll, until its arrays overflow the
// registers or the kernel overflows the cache of instructions.
#if defined(__NVCC__) && defined(__CUDA_ARCH__)
#define ROLLED _Pragma("unroll 1")
#define ROLLED_IN_FOURS _Pragma("unroll 4")
#else
#define ROLLED
#define ROLLED_IN_FOURS
#endif
