/* Most of a structure lies in its small parts. Where those have no labels, weights or symmetries
 * and are few, all their texts are listed once, and one uniform integer picks among them. Which
 * parts these are, and their order, are part of the seeded stream. */
#ifndef CG_SAMPLE_PHRASES_H
#define CG_SAMPLE_PHRASES_H

#include "sample/program.h"

enum { CG_PHRASE_SIZES = 33, CG_MAX_PHRASES = 2048 };

typedef struct {
    CG_ARRAY(size_t) starts;  /* of each text, and the end of the last */
    CG_ARRAY(uint64_t) steps; /* of the searches that each text stands in for */
    cg_text texts;            /* as a writer holds them, and padded */
} cg_phrase_list;

/* Start from {0}. One thread's. */
typedef struct {
    cg_phrase_list **lists; /* of each step, by size */
    size_t step_count;
} cg_phrases;

/* Sets `phrase_sizes` in each step. */
void cg_mark_phrases(cg_program *program, const cg_wide_table *table);

const cg_phrase_list *cg_make_phrases(cg_phrases *phrases, const cg_program *program,
                                      const cg_step *step, int64_t size);

static inline const cg_phrase_list *cg_phrases_of(cg_phrases *phrases, const cg_program *program,
                                                  const cg_step *step, int64_t size)
{
    const cg_phrase_list *lists = phrases->lists ? phrases->lists[step - program->steps] : NULL;
    return lists && lists[size].starts.count ? &lists[size]
                                             : cg_make_phrases(phrases, program, step, size);
}

void cg_phrases_clear(cg_phrases *phrases);

#endif
