/* What a family implements. Ranges, shards, threads and line handling are written once, against
 * this. An implementation embeds cg_family and cg_cursor as the first member of its own types. */
#ifndef CG_BASE_FAMILY_H
#define CG_BASE_FAMILY_H

#include "cg.h"

/* All may run on several threads at once, on different cursors; `count` is called only once.
 * Members are appended with no line end. */
typedef struct {
    cg_status (*count)(mpz_t count, cg_family *family, cg_error *error);
    cg_cursor *(*new_cursor)(cg_family *family);
    void (*free_cursor)(cg_cursor *cursor);
    void (*free)(cg_family *family);

    /* The rank is in range: cg_unrank has checked it. NULL if the family has no order. */
    cg_status (*unrank)(cg_text *out, cg_cursor *cursor, const mpz_t rank, cg_error *error);
    cg_status (*rank)(mpz_t rank, cg_cursor *cursor, const char *member, size_t length,
                      cg_error *error);

    /* The rest may be NULL. */

    /* Appends `count` members from rank `first`, all in range, each with a line end. Default:
     * unrank each. */
    cg_status (*list)(cg_text *out, cg_cursor *cursor, const mpz_t first, uint64_t count,
                      cg_error *error);
    /* Appends the first few of those as cg_list_view does, without making their terms, and returns
     * how many. It may be 0. */
    uint64_t (*feed_list)(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                          const mpz_t first, uint64_t count);
    /* Default: unrank a uniform rank. */
    cg_status (*sample)(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error);
    /* Appends that same sample as cg_sample_view does, without making its term. If it returns
     * false, it has appended nothing, but may have used the stream. */
    bool (*feed_sample)(cg_text *out, cg_cursor *cursor, cg_viewer *viewer, cg_rng *rng);
    /* Sets `found` to the smaller of `wanted` and the number of members that `sample` can give.
     * Default: from the count, which may cost far more. */
    cg_status (*drawable)(uint64_t *found, cg_family *family, uint64_t wanted, cg_error *error);
} cg_family_ops;

typedef struct cg_family_state cg_family_state;

struct cg_family {
    const cg_family_ops *ops;
    cg_family_state *state;
};

struct cg_cursor {
    cg_family *family; /* set by cg_cursor_new, as is the next */
    mpz_t rank;        /* scratch of the default operations */
};

/* Call once on a new family. cg_family_free undoes it before it calls ops->free. */
void cg_family_init(cg_family *family, const cg_family_ops *ops);

/* The count, computed once and owned by the family. */
cg_status cg_family_known_count(mpz_srcptr *count, cg_family *family, cg_error *error);

/* The smaller of `wanted` and the count. */
cg_status cg_family_count_up_to(uint64_t *found, cg_family *family, uint64_t wanted,
                                cg_error *error);

/* Whether a trial finds so many different samples: a bound where the count is out of reach. */
bool cg_family_shows_enough(cg_family *family, uint64_t wanted);

/* CG_ERROR_RANGE unless 0 <= rank < count. */
cg_status cg_check_rank(const mpz_t rank, const mpz_t count, cg_error *error);

/* Fails unless the family has an order, and `count` members from rank `first` on. */
cg_status cg_check_listing(cg_family *family, const mpz_t first, uint64_t count, cg_error *error);

/* The default `list`, from cursor->rank, which it moves on. */
cg_status cg_unrank_each(cg_text *out, cg_cursor *cursor, uint64_t count, cg_error *error);

/* Moves a rank to its neighbour. CG_ERROR_RANGE at either end. */
cg_status cg_step_rank(mpz_t rank, const mpz_t count, bool forward, cg_error *error);

#endif
