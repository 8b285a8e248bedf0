/* libcg: count, list, rank, unrank and draw combinatorial structures. See libcg(3).
 *
 * Outputs come first among the arguments. A function that can fail returns a cg_status and, when
 * that is not CG_OK, fills in its last argument. The library keeps no global state. When memory
 * runs out it does what GMP does: it calls the allocator given to mp_set_memory_functions, which
 * must not return. */
#ifndef CG_H
#define CG_H

#include <gmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What this header declares is all that the shared library exports. */
#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif

#define CG_VERSION "1.0.0"

/* ---- Errors and text ---- */

typedef enum {
    CG_OK,
    CG_ERROR_INPUT,       /* malformed or inconsistent input */
    CG_ERROR_RANGE,       /* no such rank, size or neighbour */
    CG_ERROR_LIMIT,       /* beyond a stated limit or the memory allowed */
    CG_ERROR_UNSUPPORTED, /* the operation has no meaning for this family */
    CG_ERROR_SYSTEM       /* a failed read or write */
} cg_status;

typedef struct {
    cg_status status;
    uint64_t line;   /* from 1; 0 if the error has no line */
    uint64_t column; /* in characters, from 1; 0 if the error has no column */
    char message[512];
} cg_error;

/* Growing text. Start from {0}. Functions append to it, and do not end it with a NUL. */
typedef struct {
    char *data;
    size_t length;
    size_t capacity;
} cg_text;

/* Returns the text as a C string, valid until the text changes. */
const char *cg_text_string(cg_text *text);
void cg_text_clear(cg_text *text);

/* ---- Random streams ---- */

typedef struct {
    uint64_t state[4];
} cg_rng;

/* Starts the stream of sample number `index` (from 0) under `seed`: xoshiro256++ keyed by
 * Philox4x64-10. The tools draw each sample from its own such stream. */
void cg_rng_init(cg_rng *rng, uint64_t seed, uint64_t index);

/* Sets `result` to an exactly uniform integer in [0, bound). `bound` must be positive and must
 * not be `result`. */
void cg_rng_below(mpz_t result, cg_rng *rng, const mpz_t bound);

/* ---- Families ----
 *
 * A family is a finite, ordered set whose members are lines of text. It may be shared between
 * threads; each thread works on it through a cursor of its own. */

typedef struct cg_family cg_family;
typedef struct cg_cursor cg_cursor;

/* Frees a family, after all its cursors. NULL is allowed. */
void cg_family_free(cg_family *family);

/* Sets `count` to the number of members. */
cg_status cg_family_count(mpz_t count, cg_family *family, cg_error *error);

cg_cursor *cg_cursor_new(cg_family *family);
void cg_cursor_free(cg_cursor *cursor);

/* Appends the member of this rank, from 0. CG_ERROR_RANGE if there is none. */
cg_status cg_unrank(cg_text *out, cg_cursor *cursor, const mpz_t rank, cg_error *error);

/* Sets `rank` to the rank of a member. CG_ERROR_INPUT, with a column, if it is no member. */
cg_status cg_rank(mpz_t rank, cg_cursor *cursor, const char *member, size_t length,
                  cg_error *error);

/* Append the member after, or before, the given one. CG_ERROR_RANGE at the end of the order. */
cg_status cg_next(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                  cg_error *error);
cg_status cg_previous(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                      cg_error *error);

/* Appends a random member: exactly uniform, or exactly by weight where the family has weights.
 * CG_ERROR_RANGE if there is none to draw. */
cg_status cg_sample(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error);

/* ---- Specifications ---- */

typedef struct cg_spec cg_spec;

/* Reads a specification (UTF-8) in the language of cg-spec(5). Errors have line and column. */
cg_status cg_spec_parse(cg_spec **spec, const char *text, size_t length, cg_error *error);

/* Frees a specification, after all families made from it. NULL is allowed. */
void cg_spec_free(cg_spec *spec);

/* These override what the text says. Call them before making a family. */
void cg_spec_set_labelled(cg_spec *spec, bool labelled);
cg_status cg_spec_set_start(cg_spec *spec, const char *name, cg_error *error);

/* Gives an atom or a named epsilon a weight, which must not be negative. */
cg_status cg_spec_set_weight(cg_spec *spec, const char *name, const mpq_t weight, cg_error *error);

/* Says that the External class `name` has `count` structures of this size. They print as
 * NAME@SIZE/RANK. A structure of size 0, a negative count and a size given twice are errors. */
cg_status cg_spec_set_count(cg_spec *spec, const char *name, uint64_t size, const mpz_t count,
                            cg_error *error);

/* A class known only through callbacks: the black box of Zimmermann, "Uniform random generation
 * for the powerset construction". Sizes start at 1. Callbacks may run on several threads at once.
 * `unrank` and `random` append one structure with no white space, and equal structures must have
 * equal text. Give at least one of the two; with `random` alone the class can be counted and drawn
 * but not unranked (Theorem 2). */
typedef struct {
    void *context;
    void (*count)(mpz_t count, void *context, uint64_t size);
    void (*unrank)(cg_text *out, void *context, uint64_t size, const mpz_t rank);
    void (*random)(cg_text *out, void *context, uint64_t size, cg_rng *rng);
} cg_black_box;

/* Makes the callbacks the definition of the External class `name`. */
cg_status cg_spec_set_black_box(cg_spec *spec, const char *name, const cg_black_box *box,
                                cg_error *error);

/* Appends bytes to a text; for callbacks. */
void cg_text_append(cg_text *text, const char *bytes, size_t length);

/* ---- Classes ---- */

typedef enum {
    CG_STRATEGY_BOUSTROPHEDON,
    CG_STRATEGY_SEQUENTIAL,
    CG_STRATEGY_BIG_ENDIAN,
    CG_STRATEGY_LITTLE_ENDIAN,
    CG_STRATEGY_DIFFERENTIAL
} cg_strategy;

/* Start from {0}, which gives the defaults. */
typedef struct {
    uint32_t threads;      /* for building tables; 0 is one */
    uint64_t max_memory;   /* bytes; 0 is no limit. A larger job is CG_ERROR_LIMIT */
    cg_strategy strategy;  /* how the sampler searches */
    bool exact_arithmetic; /* sample with big integers throughout; the samples are the same */
    /* If not NULL, called now and then while a table is built, one call at a time for each table.
     */
    void (*progress)(void *context, const char *stage, double fraction);
    void *progress_context;
} cg_options;

/* The structures of the start class of the sizes from `least` to `greatest`, or the tuples of those
 * sizes of a k-set. Structures are ranked by size first, and tuples as cg-kset(7) says. Weights
 * count in cg_sample alone. Tables are built when a call first needs them, so drawing never pays
 * for the tables of ranks. Here and below, `options` may be NULL. */
cg_status cg_class_open(cg_family **family, const cg_spec *spec, uint64_t least, uint64_t greatest,
                        const cg_options *options, cg_error *error);

/* A family without an order whose cg_sample gives a structure of any size in that window, uniform
 * (or by weight) among those of its size. For most classes it is a Boltzmann sampler, which takes
 * linear time and needs no table; cg-random(1) states its precision. Not for k-sets. */
cg_status cg_window_open(cg_family **family, const cg_spec *spec, uint64_t least, uint64_t greatest,
                         const cg_options *options, cg_error *error);

typedef void cg_count_receiver(void *context, uint64_t size, const mpq_t count);

/* Hands over, for each size from `least` to `greatest` in turn, the number of structures of the
 * start class, or their total weight if there are weights. Not for k-sets. Takes time about linear
 * in `greatest` times the length of the greatest count. */
cg_status cg_count_sizes(cg_count_receiver *receive, void *context, const cg_spec *spec,
                         uint64_t least, uint64_t greatest, const cg_options *options,
                         cg_error *error);

/* The search steps that drawing one structure of a size takes: see cg-cost(7). */
typedef struct {
    uint64_t size;
    double mean, deviation;
    mpq_srcptr exact_mean; /* NULL unless `exact_arithmetic` is set */
} cg_cost;

typedef void cg_cost_receiver(void *context, const cg_cost *cost);

/* Hands over the cost of the strategy in `options`, in turn for each size from `least` to
 * `greatest` that has a structure. It comes from the cost algebra (Flajolet, Zimmermann and Van
 * Cutsem, Theorem 5), in time quadratic in `greatest`. CG_ERROR_UNSUPPORTED for an unlabelled
 * PowerSet. Not for k-sets. */
cg_status cg_cost_sizes(cg_cost_receiver *receive, void *context, const cg_spec *spec,
                        uint64_t least, uint64_t greatest, const cg_options *options,
                        cg_error *error);

/* ---- k-sets: see cg-kset(7) ---- */

/* Whether the start class is a Permutation or a Combination. */
bool cg_spec_is_kset(const cg_spec *spec);

/* The family of the tuples of the start class, which must be a k-set. `options` may be NULL. */
cg_status cg_kset_open(cg_family **family, const cg_spec *spec, const cg_options *options,
                       cg_error *error);

/* A basic set of the caller's own, given by which members may follow a prefix. Members are numbered
 * from 0 by their place in the list; one that is listed twice has its first place. The callback is
 * only asked about tuples that the Permutation or Combination allows, so Permutation(n, size = m,
 * repeat) leaves everything to it. It may run on several threads at once, and must always give the
 * same answer. */
typedef struct {
    void *context;
    bool (*may_follow)(void *context, const uint64_t *prefix, size_t length, uint64_t next);
} cg_kset_rule;

/* Narrows the k-set `name` by the rule. A family lists that one basic set, to count and rank it;
 * a cg_kset_part does not. */
cg_status cg_spec_set_rule(cg_spec *spec, const char *name, const cg_kset_rule *rule,
                           cg_error *error);

/* A random part of a k-set, which is not a set of independent samples: the generators GenBase and
 * Get_Random_k-set. Its memory does not grow with the tuples it gives. For one thread at a time. */
typedef struct cg_kset_part cg_kset_part;

/* The part is the whole k-set until it is thinned. `options` may be NULL. */
cg_status cg_kset_part_open(cg_kset_part **part, const cg_spec *spec, uint64_t seed,
                            const cg_options *options, cg_error *error);
void cg_kset_part_free(cg_kset_part *part);

/* In the basic set `name`, each prefix of length i goes on with percents[i] percent of the members
 * that may follow it. There is one percentage for each position. Call before the first tuple. */
cg_status cg_kset_part_thin(cg_kset_part *part, const char *name, const mpq_srcptr *percents,
                            size_t count, cg_error *error);

/* Keeps this percentage of the tuples of the basic set `name`, after any thinning. Call before the
 * first tuple. */
cg_status cg_kset_part_keep(cg_kset_part *part, const char *name, const mpq_t percent,
                            cg_error *error);

/* Appends the next tuple, in the order of the ranks, and sets `found`; at the end clears it. */
cg_status cg_kset_part_next(cg_text *out, bool *found, cg_kset_part *part, cg_error *error);

/* ---- Weighted subsets: see cg-subset(1) ---- */

/* One for each element describes an interval: the sets that have all the elements that are
 * CG_INSIDE and none that are CG_OUTSIDE. */
typedef enum { CG_UNDECIDED, CG_INSIDE, CG_OUTSIDE } cg_membership;

/* Sets `weight`, in lowest terms, to the total weight of the family's sets in the interval. */
typedef void cg_interval_weight(mpq_t weight, void *context, const cg_membership *interval,
                                size_t size);

/* Draws a set from any family whose intervals the caller can weigh, with a probability exactly in
 * proportion to its weight: Algorithm A of Kulkarni, "Generating random combinatorial objects". On
 * entry `set` is the interval to draw from, all CG_UNDECIDED for the whole family; on return each
 * of its `size` elements is decided. They are decided in order, and `weight` is called once for the
 * interval and once for each. CG_ERROR_RANGE if the interval has no weight; CG_ERROR_INPUT if a
 * part of an interval weighs more than the whole, or less than 0. */
cg_status cg_interval_sample(cg_membership *set, size_t size, cg_interval_weight *weight,
                             void *context, cg_rng *rng, cg_error *error);

#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
