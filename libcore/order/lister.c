#include "order/rows.h"

enum {
    KEPT_BYTES = 24 << 20,
    PASSING_BYTES = 4 << 20,
    BATCH_BYTES = 1 << 17, /* so that a batch stays in the cache */
    LEAST_BATCH = 16,
    GREATEST_BATCH = 1024
};

cg_lister *cg_lister_new(const cg_order_tables *tables)
{
    cg_lister *l = cg_alloc(1, sizeof *l);
    l->tables = tables;
    l->kept.budget = KEPT_BYTES;
    l->passing.budget = PASSING_BYTES;
    l->arena = &l->passing;
    l->labeller = tables->grammar->spec->labelled ? cg_labeller_new() : NULL;
    cg_step_cache_init(&l->cache, tables);
    cg_member_finder_init(&l->finder);
    mpz_init(l->rank);
    return l;
}

void cg_lister_free(cg_lister *l)
{
    if (!l)
        return;
    cg_text_clear(&l->settings);
    cg_step_cache_clear(&l->cache);
    cg_arena_clear(&l->kept);
    cg_arena_clear(&l->passing);
    cg_labeller_free(l->labeller);
    cg_member_finder_clear(&l->finder);
    cg_text_clear(&l->scratch);
    mpz_clear(l->rank);
    free(l);
}

/* Forgets all pieces, unless the viewer would make the same again. */
static void use_viewer(cg_lister *l, cg_viewer *viewer)
{
    l->viewer = viewer;
    if (!cg_note_fold_settings(&l->settings, viewer))
        return;
    cg_step_cache_clear(&l->cache);
    cg_step_cache_init(&l->cache, l->tables);
    cg_arena_reset(&l->kept);
    const bool labelled = l->tables->grammar->spec->labelled;
    const bool fits = cg_viewer_has_labelling(viewer, labelled) && l->tables->black_box == CG_NONE;
    l->folds[CG_SHOWN] = cg_fold_of(viewer);
    l->folds[CG_SORTED_BY] = &cg_term_fold;
    l->has_labels = labelled && l->folds[CG_SHOWN]->shows_labels;
    l->keeps_more = true;
    l->batch = LEAST_BATCH;
    l->greatest_batch = fits ? GREATEST_BATCH : 0;
}

static uint64_t finish_rows(cg_text *out, size_t *ends, cg_lister *l, const cg_piece_row *rows,
                            uint64_t count)
{
    const cg_fold *fold = l->folds[CG_SHOWN];
    uint64_t done = 0;
    for (; done < count && fold->finish(out, l->viewer, &rows[done]); done++) {
        cg_text_char(out, '\n');
        if (ends)
            ends[done] = out->length;
    }
    return done;
}

uint64_t cg_lister_write(cg_text *out, size_t *ends, cg_lister *l, cg_viewer *viewer, uint32_t size,
                         const mpz_t first, uint64_t count)
{
    const cg_order_tables *tables = l->tables;
    use_viewer(l, viewer);
    mpz_set(l->rank, first);
    const uint32_t grade = tables->grading ? cg_grade_of_rank(l->rank, tables->grading,
                                                              tables->counts, size << tables->shift)
                                           : size;
    cg_cached_step *step = size > 0 && l->greatest_batch >= LEAST_BATCH
                               ? cg_step_cache_get_node(&l->cache, tables->grammar->start, grade)
                               : NULL;
    if (!step)
        return 0;
    const uint64_t start = mpz_get_ui(l->rank);
    count = CG_MIN(count, step->count - start);
    uint64_t done = 0;
    while (done < count && l->greatest_batch >= LEAST_BATCH) {
        const uint64_t batch = CG_MIN(count - done, l->batch);
        cg_arena_reset(&l->passing);
        const cg_piece_row *rows =
            cg_rows_of(l, &(cg_rank_range){step, start + done, batch, CG_SHOWN, false});
        if (!rows) {
            l->batch = l->greatest_batch = l->batch / 4;
            continue;
        }
        const uint64_t finished = finish_rows(out, ends ? ends + done : NULL, l, rows, batch);
        done += finished;
        if (finished < batch)
            break;
        const uint64_t fitting = batch * BATCH_BYTES / (cg_arena_used(&l->passing) + 1);
        l->batch = CG_MIN(CG_MAX(fitting, LEAST_BATCH), l->greatest_batch);
    }
    return done;
}
