/* Puts one structure together from pieces, in postorder: the arguments of a constructor are pushed,
 * and are then replaced by their join. Members of sets and cycles may come in any order or
 * rotation. Each join copies its arguments, so this is for small structures. */
#ifndef CG_VIEW_ASSEMBLY_H
#define CG_VIEW_ASSEMBLY_H

#include "view/piece.h"

typedef struct {
    cg_piece shown;
    cg_piece term; /* its text is set only if members of one size must be sorted */
    uint32_t least_label;
} cg_assembled;

/* Start from the first four members, and 0. A step that returns false has run out of room. */
typedef struct {
    const cg_fold *fold;
    cg_arena *arena;
    bool labelled, keeps_terms;
    CG_ARRAY(cg_assembled) parts;
    CG_ARRAY(cg_piece) row;
} cg_assembly;

void cg_assembly_clear(cg_assembly *assembly);

/* Joins the parts from `first` on. */
bool cg_assembly_close(cg_assembly *assembly, size_t first, cg_expr_kind kind);

/* Puts a union's prefixes before the last part. */
bool cg_assembly_prefix(cg_assembly *assembly, const char *prefixes, size_t length);

/* Pushes the leaf of this term. Its label there is 1 if it has one, and becomes `label`. Also false
 * as cg_leaf_piece is. */
bool cg_assembly_leaf(cg_assembly *assembly, cg_viewer *viewer, const cg_text *term, uint32_t size,
                      uint32_t label);

/* Sorts the members of a set, or turns those of a cycle, as cg-structure(5) has it. Returns the one
 * that comes first; the others follow it, round the end. */
size_t cg_arrange_members(cg_assembled *members, size_t count, cg_symmetry symmetry, bool labelled);

#endif
