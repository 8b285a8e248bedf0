/* A specification as the user wrote it, with names resolved. */
#ifndef CG_SPEC_SPEC_H
#define CG_SPEC_SPEC_H

#include "base/map.h"
#include "term/constructor.h"

#include <string.h>

#define CG_UNBOUNDED UINT64_MAX

/* An expression comes after its arguments in cg_spec.exprs. A^k and A$k are written out as k
 * arguments that share A. Subst(A, B) has the arguments A, then B.
 *
 * A k-set is the whole of its equation, and only other k-sets name it. Its arguments are its
 * members. Each is a CG_EXPR_ELEMENT, or the CG_EXPR_NAME of a k-set. `size = m` sets both bounds
 * on card. */
typedef struct {
    cg_expr_kind kind;
    uint32_t line, column;
    uint32_t equation; /* the equation that it stands in */
    /* Of a leaf: its symbol. Of a CG_EXPR_NAME: its equation. Of a CG_EXPR_ELEMENT:
     * its key in cg_spec.element_names. */
    uint32_t target;
    uint32_t first_argument, argument_count; /* in cg_spec.arguments */
    /* Both ends included, as typed: 0 and CG_UNBOUNDED if not given. The least may exceed the
     * greatest, and then the class is empty. */
    uint64_t least_card, greatest_card;
    uint64_t range; /* k-sets: the n of a list 1..n, which has no arguments */
    bool repeat;    /* k-sets: a member may be used any number of times */
    /* A union that is a state of an automaton. Its branches are at most one Epsilon, and products
     * of two whose first arguments are leaves that share no character. They print no prefix. */
    bool deterministic;
} cg_expr;

typedef struct {
    uint32_t expr;
    uint32_t line, column;
    cg_kset_rule rule; /* all NULL unless the caller narrows this k-set */
} cg_equation;

typedef struct {
    uint32_t first, last; /* code points, both included */
    uint32_t before;      /* the number of characters in the ranges before this one */
} cg_code_range;

/* A symbol is a distinct leaf: `Z`, `a`, `Atom`, `"("`, `Epsilon`, `e`, the name of an External
 * class, or a class of characters. Its key in cg_spec.symbol_names is the text that it prints. That
 * of a class of characters is its `Char(...)`. */
typedef struct {
    cg_expr_kind kind;
    mpq_t weight; /* 1 unless set */
    /* Characters only: increasing, with gaps between them. See spec/characters.h. */
    CG_ARRAY(cg_code_range) ranges;
    /* External only: */
    bool defined;     /* by a list of counts, which may be empty, or by a black box */
    cg_black_box box; /* all NULL when given by counts */
    cg_map sizes;     /* from a uint64_t size to its index in `counts` */
    CG_ARRAY(__mpz_struct) counts;
} cg_symbol;

/* The weights of an expression, which print nothing. See spec/reweigh.h. */
typedef struct {
    mpq_t each; /* a factor for each of its structures */
    mpq_t full; /* a further one for a collection that has its greatest card */
} cg_expr_weights;

/* What a weight can be given to: an atom or a named epsilon, or else the expression of a class. The
 * other member is CG_NONE. */
typedef struct {
    uint32_t symbol, expr;
} cg_mark;

/* No number of a mark is greater. */
#define CG_ANY_NUMBER (INT64_C(1) << 60)

/* The number of a mark lies from `least` to `greatest`. */
typedef struct {
    const char *name;
    cg_mark mark;
    int64_t least, greatest;
} cg_condition;

struct cg_spec {
    char *source;
    size_t source_length;
    bool labelled;
    bool is_text;     /* by the statement `text` */
    uint32_t start;   /* an equation */
    bool start_named; /* by `[S, {...}]` or cg_spec_set_start, not by coming first */
    cg_map equation_names;
    CG_ARRAY(cg_equation) equations;
    uint32_t hidden_equations; /* the last ones: the states of each Regex */
    CG_ARRAY(struct cg_regex_class) regexes;
    cg_map symbol_names;
    CG_ARRAY(cg_symbol) symbols;
    cg_map element_names; /* the plain members of k-sets, as they print */
    CG_ARRAY(cg_expr) exprs;
    CG_ARRAY(uint32_t) arguments; /* exprs */
    /* NULL if no expression has been given a weight. Else one for each, or NULL for all 1. */
    cg_expr_weights **expr_weights;
    CG_ARRAY(cg_condition) conditions; /* on different marks, in the order of their names */
    cg_table *stored;                  /* whose rows may save work, or NULL */
};

/* A copy that shares everything else. Only marks/ can reduce a specification with conditions. */
static inline cg_spec cg_without_conditions(const cg_spec *spec)
{
    cg_spec whole = *spec;
    whole.conditions.count = 0;
    return whole;
}

static inline bool cg_same_mark(cg_mark a, cg_mark b)
{
    return a.symbol == b.symbol && a.expr == b.expr;
}

static inline uint32_t cg_expr_argument(const cg_spec *spec, const cg_expr *expr, uint32_t index)
{
    return spec->arguments.items[expr->first_argument + index];
}

static inline const char *cg_equation_name(const cg_spec *spec, uint32_t equation)
{
    return cg_map_key(&spec->equation_names, equation);
}

/* Whether any of its expressions is a Subst. */
static inline bool cg_spec_has_subst(const cg_spec *spec)
{
    for (size_t i = 0; i < spec->exprs.count; i++)
        if (spec->exprs.items[i].kind == CG_EXPR_SUBST)
            return true;
    return false;
}

/* The number of equations that the user wrote. They come first. */
static inline size_t cg_spec_own_equations(const cg_spec *spec)
{
    return spec->equations.count - spec->hidden_equations;
}

static inline bool cg_expr_is_kset(const cg_expr *expr)
{
    return cg_traits_of(expr->kind)->takes == CG_TAKES_LIST;
}

static inline const cg_expr *cg_equation_expr(const cg_spec *spec, uint32_t equation)
{
    return &spec->exprs.items[spec->equations.items[equation].expr];
}

/* The equation of the class `name`. If there is none, the error suggests the nearest. */
cg_status cg_spec_find_class(uint32_t *equation, const cg_spec *spec, const char *name,
                             cg_error *error);

/* The mark `name`. If there is none, the error suggests the nearest. */
cg_status cg_spec_find_mark(cg_mark *mark, const cg_spec *spec, const char *name, cg_error *error);

/* The External class `name`, marked as defined: it counts 0 at every size not given later. */
cg_status cg_spec_define_external(cg_symbol **external, cg_spec *spec, const char *name,
                                  cg_error *error);

/* The size that counts.items[index] belongs to. */
static inline uint64_t cg_external_size(const cg_symbol *external, uint32_t index)
{
    uint64_t size = 0;
    memcpy(&size, cg_map_key(&external->sizes, index), sizeof size);
    return size;
}

/* The number of structures of this size in an External class, from its counts or its box. */
void cg_external_count(mpz_t count, const cg_symbol *external, uint64_t size);

/* Appends the structure of this size and rank: by the box's `unrank`, or as NAME@SIZE/RANK. */
void cg_external_print(cg_text *out, const cg_spec *spec, uint32_t symbol, uint64_t size,
                       const mpz_t rank);

#endif
