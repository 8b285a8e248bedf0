/* k-sets for the tools. cg_spec_is_kset, cg_kset_open and the random part are in cg.h. The size of
 * a tuple is its number of plain elements. */
#ifndef CG_KSET_KSET_H
#define CG_KSET_KSET_H

#include "cg.h"

/* As cg_kset_open, for the tuples of sizes `least` to `greatest`. CG_ERROR_UNSUPPORTED if that
 * parts the tuples of a k-set, unless it is one size of a Combination of plain elements. */
cg_status cg_kset_open_sizes(cg_family **family, const cg_spec *spec, uint64_t least,
                             uint64_t greatest, const cg_options *options, cg_error *error);

/* Appends a line CLASS<TAB>SIZE<TAB>COUNT for the start class and each k-set under it, in the order
 * of the equations. SIZE is A..B where the tuples differ in size. */
cg_status cg_kset_rows(cg_text *out, const cg_spec *spec, const cg_options *options,
                       cg_error *error);

#endif
