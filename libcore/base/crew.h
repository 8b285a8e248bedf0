/* Threads that stay ready from one short job to the next. Starting threads for each would take as
 * long as the job. */
#ifndef CG_BASE_CREW_H
#define CG_BASE_CREW_H

#include "base/threads.h"

typedef struct cg_crew cg_crew;

/* The caller is one of the threads. The others start when a job has work for them. NULL if there
 * are no others. */
cg_crew *cg_crew_new(uint32_t threads);
void cg_crew_free(cg_crew *crew);

/* These two take NULL for the caller alone. */
uint32_t cg_crew_size(const cg_crew *crew);
/* As cg_parallel_for, for one caller at a time. */
void cg_crew_run(cg_crew *crew, size_t count, cg_task *task, void *context);

#endif
