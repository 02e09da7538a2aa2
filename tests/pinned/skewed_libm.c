// Preloaded, this puts an error of 1% into each function that C libraries round differently.
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <dlfcn.h>

#define SKEWED(name)                                       \
    double name(double x) {                                \
        double (*exact)(double) = dlsym(RTLD_NEXT, #name); \
        return 0.99 * exact(x);                            \
    }

SKEWED(sin)
SKEWED(cos)
SKEWED(log)
SKEWED(log1p)
SKEWED(exp)
SKEWED(erfc)

// Compilers join a sin and a cos of one angle into this.
void sincos(double x, double *sine, double *cosine) {
    *sine = sin(x);
    *cosine = cos(x);
}
