#include "base/lazy.h"

void cg_lazy_init(cg_lazy *lazy)
{
    pthread_mutex_init(&lazy->lock, NULL);
    atomic_init(&lazy->done, false);
}

void cg_lazy_clear(cg_lazy *lazy)
{
    pthread_mutex_destroy(&lazy->lock);
}

cg_status cg_lazy_run(cg_lazy *lazy, cg_status (*work)(void *context, cg_error *error),
                      void *context, cg_error *error)
{
    if (!atomic_load_explicit(&lazy->done, memory_order_acquire)) {
        pthread_mutex_lock(&lazy->lock);
        if (!lazy->done) {
            lazy->outcome.status = work(context, &lazy->outcome);
            lazy->done = true;
        }
        pthread_mutex_unlock(&lazy->lock);
    }
    if (lazy->outcome.status != CG_OK)
        *error = lazy->outcome;
    return lazy->outcome.status;
}
