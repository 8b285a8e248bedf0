/* What the parts of the lister share: the rows of pieces of a range of ranks at a place. */
#ifndef CG_ORDER_ROWS_H
#define CG_ORDER_ROWS_H

#include "combinat/labels.h"
#include "order/lister.h"
#include "order/member_ranks.h"
#include "order/step_cache.h"
#include "view/piece.h"

/* The term's fold is used beside the format's, to order the members of one size. */
typedef enum { CG_SHOWN, CG_SORTED_BY, CG_FOLDS } cg_fold_use;

struct cg_listed {
    const cg_piece_row *rows[CG_FOLDS]; /* NULL, or one for each rank */
    uint64_t asked[CG_FOLDS];
};

struct cg_lister {
    const cg_order_tables *tables;
    cg_viewer *viewer;
    const cg_fold *folds[CG_FOLDS];
    cg_text settings; /* of the viewer for which the pieces were made */
    bool has_labels;
    cg_step_cache cache;
    cg_arena kept, passing;
    cg_arena *arena; /* one of those two; what is in `kept` points nowhere else */
    bool keeps_more;
    uint32_t depth;
    uint64_t batch, greatest_batch;
    cg_labeller *labeller;
    cg_member_finder finder;
    cg_text scratch;
    mpz_t rank;
};

typedef struct {
    cg_cached_step *step;
    uint64_t first, count;
    cg_fold_use use;
    bool in_collection; /* the place is a list of members, which may be bundled */
} cg_rank_range;

/* One row for each rank, or NULL if the lister gives up. It recurses, to a bounded depth. */
const cg_piece_row *cg_rows_of(cg_lister *lister, const cg_rank_range *range);

/* The same for a CG_PLACE_SPLIT, in split_rows.c, and for a CG_PLACE_GROUP or CG_PLACE_CYCLE, in
 * member_rows.c. */
const cg_piece_row *cg_split_rows(cg_lister *lister, const cg_rank_range *range);
const cg_piece_row *cg_member_rows(cg_lister *lister, const cg_rank_range *range);

static inline uint32_t cg_atoms_at(const cg_lister *lister, const cg_cached_step *step)
{
    return step->place.size >> lister->tables->shift;
}

/* Room for rows that have one piece each, and those pieces. */
static inline bool cg_take_rows(cg_piece_row **rows, cg_piece **pieces, cg_lister *lister,
                                size_t count)
{
    *rows = cg_arena_take(lister->arena, count * sizeof **rows);
    *pieces = cg_arena_take(lister->arena, count * sizeof **pieces);
    return *rows && *pieces;
}

/* Makes `row` the one `piece` that the parts are joined to. It has their labels. */
static inline bool cg_join_row(cg_piece_row *row, cg_piece *piece, cg_arena *arena, cg_join *join,
                               const cg_piece_row *parts, cg_expr_kind kind, uint32_t size)
{
    if (!cg_join_pieces(piece, arena, join, parts, kind, size))
        return false;
    *row = (cg_piece_row){piece, parts->labels, 1, piece->length};
    return true;
}

#endif
