/* The members of any family in a format: fed to it by the family, or else read from their terms. */
#include "base/family.h"
#include "base/random.h"
#include "base/text.h"
#include "text/reader.h"
#include "view/viewer.h"

enum { TERMS_AT_ONCE = 1024 };

static cg_status view_terms(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                            const mpz_t first, uint64_t count, cg_error *error)
{
    cg_text *terms = &viewer->listed;
    terms->length = 0;
    const cg_status status = cg_list(terms, cursor, first, count, error);
    while (terms->length > 0 && terms->data[terms->length - 1] != '\n')
        terms->length--;
    cg_line term, rest = {terms->data, terms->length, 0};
    for (uint64_t i = 0; cg_batch_line(&term, &rest); i++) {
        CG_TRY(cg_view(out, viewer, term.text, term.length, error));
        cg_text_char(out, '\n');
        if (ends && i < count)
            ends[i] = out->length;
    }
    return status;
}

cg_status cg_list_view(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                       const mpz_t first, uint64_t count, cg_error *error)
{
    const cg_family_ops *ops = cursor->family->ops;
    cg_status status = cg_check_listing(cursor->family, first, count, error);
    mpz_t rank;
    mpz_init_set(rank, first);
    for (uint64_t made = 0; count > 0 && status == CG_OK; count -= made) {
        made = ops->feed_list ? ops->feed_list(out, ends, cursor, viewer, rank, count) : 0;
        if (made == 0) {
            made = CG_MIN(count, TERMS_AT_ONCE);
            status = view_terms(out, ends, cursor, viewer, rank, made, error);
        }
        ends = ends ? ends + made : NULL;
        mpz_add_ui(rank, rank, made);
    }
    mpz_clear(rank);
    return status;
}

/* A feed that gives up is followed by the same draw again. The stream of the system cannot be
 * repeated, and drawing afresh would favour the structures that are fed. */
cg_status cg_sample_view(cg_text *out, cg_cursor *cursor, cg_viewer *viewer, cg_rng *rng,
                         cg_error *error)
{
    const cg_family_ops *ops = cursor->family->ops;
    const cg_rng start = *rng;
    if (ops->feed_sample && !cg_rng_is_system(rng) && ops->feed_sample(out, cursor, viewer, rng))
        return CG_OK;
    *rng = start;
    cg_text *term = &viewer->listed;
    term->length = 0;
    CG_TRY(cg_sample(term, cursor, rng, error));
    return cg_view(out, viewer, cg_text_string(term), term->length, error);
}
