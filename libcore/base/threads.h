/* Running independent tasks on several threads. */
#ifndef CG_BASE_THREADS_H
#define CG_BASE_THREADS_H

#include <stddef.h>
#include <stdint.h>

/* `thread` is below the number of threads asked for, and 0 on the calling thread. */
typedef void cg_task(void *context, size_t index, uint32_t thread);

/* Runs the task for each index below `count`, handed out in increasing order, and waits for all.
 * If threads cannot be started, those that can do the work. 0 threads means 1. */
void cg_parallel_for(size_t count, uint32_t threads, cg_task *task, void *context);

#endif
