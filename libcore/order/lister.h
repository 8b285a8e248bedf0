/* Lists consecutive ranks in a format, through the format's fold (view/piece.h).
 *
 * It works on a batch of ranks at once. A range of ranks at a place is a few ranges at the places
 * below it, and a part that stays the same over the range is made once. Once a place has been asked
 * for more structures than it has, all their pieces are kept. So a structure costs a few joins.
 *
 * It only saves time: it gives up on counts beyond a word, deep structures, Pointed, black boxes
 * and sets whose members can have size 0. The caller then unranks. */
#ifndef CG_ORDER_LISTER_H
#define CG_ORDER_LISTER_H

#include "order/order_tables.h"

/* For one thread. */
typedef struct cg_lister cg_lister;

/* The tables have their counts, and outlive it. */
cg_lister *cg_lister_new(const cg_order_tables *tables);
void cg_lister_free(cg_lister *lister);

/* Appends up to `count` structures of one size from rank `first` on, as cg_list_view does, and
 * returns how many. All these ranks exist. */
uint64_t cg_lister_write(cg_text *out, size_t *ends, cg_lister *lister, cg_viewer *viewer,
                         uint32_t size, const mpz_t first, uint64_t count);

#endif
