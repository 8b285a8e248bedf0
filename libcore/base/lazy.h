/* Work that is done once, by the first thread that needs it. */
#ifndef CG_BASE_LAZY_H
#define CG_BASE_LAZY_H

#include "cg.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    pthread_mutex_t lock;
    atomic_bool done;
    cg_error outcome;
} cg_lazy;

void cg_lazy_init(cg_lazy *lazy);
void cg_lazy_clear(cg_lazy *lazy);

/* Runs `work` unless it has run, and gives its outcome each time. */
cg_status cg_lazy_run(cg_lazy *lazy, cg_status (*work)(void *context, cg_error *error),
                      void *context, cg_error *error);

#endif
