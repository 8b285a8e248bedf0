#include "base/crew.h"

#include "base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

/* A thread with nothing to do yields so many times before it sleeps, since waking it can take
 * longer than the gap between two jobs. */
enum { YIELDS = 200 };

struct cg_crew {
    uint32_t size, started, numbered;
    pthread_t *helpers;
    pthread_mutex_t lock; /* over all below; the two atomics are also read without it */
    pthread_cond_t changed;
    cg_task *task;
    void *context;
    size_t count, next;
    atomic_size_t unfinished, jobs;
    bool is_dismissed;
};

cg_crew *cg_crew_new(uint32_t threads)
{
    if (threads <= 1)
        return NULL;
    cg_crew *crew = cg_alloc(1, sizeof *crew);
    crew->size = threads;
    crew->helpers = cg_alloc(threads - 1, sizeof *crew->helpers);
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->changed, NULL);
    return crew;
}

void cg_crew_free(cg_crew *crew)
{
    if (!crew)
        return;
    pthread_mutex_lock(&crew->lock);
    crew->is_dismissed = true;
    crew->jobs++;
    pthread_cond_broadcast(&crew->changed);
    pthread_mutex_unlock(&crew->lock);
    for (uint32_t i = 0; i < crew->started; i++)
        pthread_join(crew->helpers[i], NULL);
    pthread_mutex_destroy(&crew->lock);
    pthread_cond_destroy(&crew->changed);
    free(crew->helpers);
    free(crew);
}

uint32_t cg_crew_size(const cg_crew *crew)
{
    return crew ? crew->size : 1;
}

/* In these two the lock is held on entry and on return. */
static void drain(cg_crew *crew, uint32_t thread)
{
    while (crew->next < crew->count) {
        const size_t index = crew->next++;
        pthread_mutex_unlock(&crew->lock);
        crew->task(crew->context, index, thread);
        pthread_mutex_lock(&crew->lock);
        if (--crew->unfinished == 0 && thread > 0)
            pthread_cond_broadcast(&crew->changed);
    }
}

static void await(cg_crew *crew, const atomic_size_t *counter, size_t value, bool until_equal)
{
    pthread_mutex_unlock(&crew->lock);
    for (int i = 0; i < YIELDS && (*counter == value) != until_equal; i++)
        sched_yield();
    pthread_mutex_lock(&crew->lock);
    while ((*counter == value) != until_equal)
        pthread_cond_wait(&crew->changed, &crew->lock);
}

static void *help(void *argument)
{
    cg_crew *crew = argument;
    pthread_mutex_lock(&crew->lock);
    const uint32_t thread = ++crew->numbered;
    for (drain(crew, thread); !crew->is_dismissed; drain(crew, thread))
        await(crew, &crew->jobs, crew->jobs, false);
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

void cg_crew_run(cg_crew *crew, size_t count, cg_task *task, void *context)
{
    if (!crew || count <= 1) {
        cg_parallel_for(count, 1, task, context);
        return;
    }
    const size_t wanted = CG_MIN(count, crew->size) - 1;
    while (crew->started < wanted &&
           !pthread_create(&crew->helpers[crew->started], NULL, help, crew))
        crew->started++;
    pthread_mutex_lock(&crew->lock);
    crew->task = task;
    crew->context = context;
    crew->next = 0;
    crew->unfinished = crew->count = count;
    crew->jobs++;
    for (size_t i = 0; i < wanted; i++)
        pthread_cond_signal(&crew->changed);
    drain(crew, 0);
    await(crew, &crew->unfinished, 0, true);
    pthread_mutex_unlock(&crew->lock);
}
