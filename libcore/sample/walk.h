/* The recursive method (Flajolet, Zimmermann and Van Cutsem, sections 3 and 4), with an explicit
 * stack. It makes the choices of one structure of a given size, and writes its text. */
#ifndef CG_SAMPLE_WALK_H
#define CG_SAMPLE_WALK_H

#include "sample/distinct.h"
#include "sample/groups.h"
#include "sample/text_cache.h"
#include "term/writer.h"

typedef struct {
    const cg_step *step;
    int64_t size;
} cg_task_entry;

/* Start from {.program = ..., .tables = ...}. For one thread. */
typedef struct {
    const cg_program *program;
    cg_sample_tables *tables;
    uint64_t rises; /* choices that words could not settle */
    bool counts_steps;
    uint64_t steps; /* if so, the search steps of the last walk */
    int64_t size;   /* of the last structure */
    bool keeps_trail;
    /* If so, the leaves and factors of the last structure, among them all that have a weight. One
     * with a weight stands `power` times in it. */
    CG_ARRAY(const cg_node *) trail;

    cg_rng rng;
    cg_status status;
    cg_error *error;
    cg_writer writer;
    cg_text_cache text_cache;
    cg_group_chooser groups;
    CG_ARRAY(cg_task_entry) stack;
    CG_ARRAY(uint32_t) labels;
    size_t labels_used;
    CG_ARRAY(cg_distinct) sets; /* the open PowerSets */
} cg_walker;

void cg_walker_clear(cg_walker *walker);

/* Appends a structure of a node, which must have some of this size. */
cg_status cg_walker_draw(cg_text *out, cg_walker *walker, uint32_t node, int64_t size, cg_rng *rng,
                         cg_error *error);

/* For feeder.c. The first draws the labels, and leaves one task on the stack. The second does a
 * union, a product, a diagonal or a multiset, after so many members, and returns the next task. */
void cg_walker_start(cg_walker *walker, uint32_t node, int64_t size, const cg_rng *rng,
                     cg_error *error);
cg_task_entry cg_walker_choose(cg_walker *walker, const cg_step *step, int64_t size,
                               size_t members);

#endif
