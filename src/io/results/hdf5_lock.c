#include "io/results/hdf5_lock.h"

#include <hdf5.h>
#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local int depth;
static H5E_auto2_t handler;
static void *handler_context;

void hdf5_enter(void) {
    if (depth++ == 0) {
        pthread_mutex_lock(&lock);
        H5Eget_auto2(H5E_DEFAULT, &handler, &handler_context);
        H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    }
}

void hdf5_leave(void) {
    if (--depth == 0) {
        H5Eset_auto2(H5E_DEFAULT, handler, handler_context);
        pthread_mutex_unlock(&lock);
    }
}

void hdf5_leave_all(void) {
    while (depth > 0) {
        hdf5_leave();
    }
}
