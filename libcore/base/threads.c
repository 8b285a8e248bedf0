#include "base/threads.h"

#include "base/memory.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    cg_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_uint_least32_t threads_started;
} task_queue;

static void drain(task_queue *queue, uint32_t thread)
{
    for (size_t index = queue->next++; index < queue->count; index = queue->next++)
        queue->task(queue->context, index, thread);
}

static void *helper_main(void *argument)
{
    task_queue *queue = argument;
    drain(queue, ++queue->threads_started);
    return NULL;
}

void cg_parallel_for(size_t count, uint32_t threads, cg_task *task, void *context)
{
    task_queue queue = {.task = task, .context = context, .count = count};
    const size_t wanted = CG_MIN(count, threads);
    pthread_t *helpers = wanted > 1 ? cg_alloc(wanted - 1, sizeof *helpers) : NULL;
    size_t started = 0;
    while (started + 1 < wanted && !pthread_create(&helpers[started], NULL, helper_main, &queue))
        started++;
    drain(&queue, 0);
    for (size_t i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
    free(helpers);
}
