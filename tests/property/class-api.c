/* The classes of cg.h against brute force: families, windows, counts, black boxes and threads. */
#include "base/text.h"
#include "base/threads.h"
#include "support/check.h"
#include "support/classes.h"

#include <stdio.h>

enum { MOST_STRUCTURES = 5000, DRAWS_FOR_EACH = 60, THREADS = 4, SHARED_JOBS = 16 };

typedef enum { BOX_UNRANK, BOX_RANDOM, BOX_BOTH } box_kind;

/* The black box is the class WORDS, in the same text, so that brute force can list what holds it.
 */
#define WORDS "Sequence(a + b, card >= 1); a = Atom; b = Atom"
#define HIERARCHIES "labelled; H = Z + Set(H, card >= 2)"

static void count_words(mpz_t count, void *context, uint64_t size)
{
    CHECK(size >= 1);
    mpz_ui_pow_ui(count, strlen(context), size);
}

static void unrank_word(cg_text *out, void *context, uint64_t size, const mpz_t rank)
{
    CHECK(mpz_sgn(rank) >= 0 && mpz_sizeinbase(rank, 2) <= size);
    const char *letters = context;
    cg_text_puts(out, "Sequence");
    for (uint64_t i = 0; i < size; i++) {
        cg_text_char(out, i == 0 ? '(' : ',');
        cg_text_char(out, letters[mpz_tstbit(rank, i)]);
    }
    cg_text_char(out, ')');
}

static void draw_word(cg_text *out, void *context, uint64_t size, cg_rng *rng)
{
    mpz_t count, rank;
    mpz_inits(count, rank, NULL);
    count_words(count, context, size);
    cg_rng_below(rank, rng, count);
    unrank_word(out, context, size, rank);
    mpz_clears(count, rank, NULL);
}

static cg_spec *with_words(const char *equations, const char *definition)
{
    char text[256];
    snprintf(text, sizeof text, "%s; W = %s", equations, definition);
    return parse_with_weights(text, NULL);
}

static cg_spec *with_box(const char *equations, box_kind kind)
{
    static char letters[] = "ab";
    const cg_black_box box = {letters, count_words, kind == BOX_RANDOM ? NULL : unrank_word,
                              kind == BOX_UNRANK ? NULL : draw_word};
    cg_error error;
    cg_spec *spec = with_words(equations, "External");
    CHECK_OK(cg_spec_set_black_box(spec, "W", &box, &error));
    return spec;
}

/* A family with one cursor, and room for its answers. */
typedef struct {
    cg_family *family;
    cg_cursor *cursor;
    cg_text line;
    mpz_t rank;
} opened;

typedef cg_status opener(cg_family **family, const cg_spec *spec, uint64_t least, uint64_t greatest,
                         const cg_options *options, cg_error *error);

static void open_family(opened *o, opener *how, const cg_spec *spec, uint64_t least,
                        uint64_t greatest, const cg_options *options)
{
    cg_error error;
    *o = (opened){0};
    CHECK_OK(how(&o->family, spec, least, greatest, options, &error));
    o->cursor = cg_cursor_new(o->family);
    mpz_init(o->rank);
}

static void close_family(opened *o)
{
    mpz_clear(o->rank);
    cg_text_clear(&o->line);
    cg_cursor_free(o->cursor);
    cg_family_free(o->family);
}

static cg_status draw(opened *o, uint64_t index, cg_error *error)
{
    cg_rng rng;
    cg_rng_init(&rng, 1, index);
    o->line.length = 0;
    return cg_sample(&o->line, o->cursor, &rng, error);
}

static cg_status unrank(opened *o, long rank, cg_error *error)
{
    mpz_set_si(o->rank, rank);
    o->line.length = 0;
    return cg_unrank(&o->line, o->cursor, o->rank, error);
}

static void check_count(opened *o, const census *c)
{
    cg_error error;
    CHECK_OK(cg_family_count(o->rank, o->family, &error));
    CHECK(mpz_cmp_ui(o->rank, c->seen.count) == 0);
}

/* Each structure has one rank, and the smaller ones come first. */
static void check_listing(opened *o, census *c, const cg_spec *spec, uint32_t least)
{
    cg_error error;
    uint32_t size = least;
    for (size_t rank = 0; rank < c->seen.count; rank++) {
        CHECK_OK(unrank(o, (long)rank, &error));
        census_add(c, spec, &o->line);
        while (rank >= c->size_ends[size])
            size++;
        CHECK(cg_map_find(&c->texts, o->line.data, o->line.length) < c->size_ends[size]);
    }
    for (size_t i = 0; i < c->seen.count; i++)
        CHECK(c->seen.items[i]-- == 1);
    CHECK(unrank(o, (long)c->seen.count, &error) == CG_ERROR_RANGE);
    CHECK(unrank(o, -1, &error) == CG_ERROR_RANGE);
}

static void check_neighbours(opened *o, size_t count)
{
    cg_error error;
    cg_text other = {0};
    for (size_t rank = 0; rank < count; rank++) {
        CHECK_OK(unrank(o, (long)rank, &error));
        for (int step = -1; step <= 1; step += 2) {
            other.length = 0;
            const cg_status status = (step < 0 ? cg_previous : cg_next)(
                &other, o->cursor, o->line.data, o->line.length, &error);
            CHECK(status == (rank == (step < 0 ? 0 : count - 1) ? CG_ERROR_RANGE : CG_OK));
            if (status != CG_OK)
                continue;
            CHECK_OK(cg_rank(o->rank, o->cursor, other.data, other.length, &error));
            CHECK(mpz_cmp_si(o->rank, (long)rank + step) == 0);
        }
    }
    cg_text_clear(&other);
}

static void draw_many(opened *o, census *c, const cg_spec *spec)
{
    cg_error error;
    for (size_t i = effort(DRAWS_FOR_EACH * c->seen.count); i-- > 0;) {
        CHECK_OK(draw(o, i, &error));
        census_add(c, spec, &o->line);
    }
}

static void check_law(opened *o, census *c, const cg_spec *spec)
{
    draw_many(o, c, spec);
    CHECK_MSG(chi_square_fits(c->seen.items, c->weights.items, c->seen.count), "biased: %s",
              spec->source);
}

/* A window promises the law within each size, and reaches them all. */
static void check_window(const cg_spec *spec, census *c, uint32_t least, uint32_t greatest)
{
    opened o;
    cg_error error;
    open_family(&o, cg_window_open, spec, least, greatest, NULL);
    memset(c->seen.items, 0, c->seen.count * sizeof *c->seen.items);
    draw_many(&o, c, spec);
    for (size_t size = least, first = 0; size <= greatest; first = c->size_ends[size++]) {
        uint64_t drawn = 0;
        for (size_t i = first; i < c->size_ends[size]; i++)
            drawn += c->seen.items[i];
        CHECK(first == c->size_ends[size] ||
              (drawn > 0 && chi_square_fits(c->seen.items + first, c->weights.items + first,
                                            c->size_ends[size] - first)));
    }
    CHECK(cg_rank(o.rank, o.cursor, o.line.data, o.line.length, &error) == CG_ERROR_UNSUPPORTED);
    CHECK(unrank(&o, 0, &error) == CG_ERROR_UNSUPPORTED);
    close_family(&o);
}

typedef struct {
    const cg_spec *spec;
    uint64_t next_size;
} expected_counts;

static void compare_count(void *context, uint64_t size, const mpq_t count)
{
    expected_counts *expected = context;
    CHECK(size == expected->next_size++);
    brute_list list;
    CHECK(brute_enumerate(&list, expected->spec, (uint32_t)size, 1000000));
    mpq_t total;
    mpq_init(total);
    for (uint32_t i = 0; i < cg_map_count(&list.texts); i++)
        mpq_add(total, total, list.weights[i]);
    CHECK(mpq_equal(total, count));
    mpq_clear(total);
    brute_clear(&list);
}

static void check_sizes(const cg_spec *spec, const cg_spec *plain, uint32_t least,
                        uint32_t greatest)
{
    cg_error error;
    expected_counts expected = {plain, least};
    CHECK_OK(cg_count_sizes(compare_count, &expected, spec, least, greatest, NULL, &error));
    CHECK(expected.next_size == greatest + 1);
}

static void check_class(const char *text, const char *weights, uint32_t least, uint32_t greatest)
{
    cg_spec *spec = parse_with_weights(text, weights);
    census c;
    CHECK(census_init(&c, spec, least, greatest, MOST_STRUCTURES));
    opened o;
    open_family(&o, cg_class_open, spec, least, greatest, NULL);
    check_count(&o, &c);
    check_listing(&o, &c, spec, least);
    check_neighbours(&o, c.seen.count);
    check_law(&o, &c, spec);
    check_window(spec, &c, least, greatest);
    check_sizes(spec, spec, least, greatest);
    close_family(&o);
    census_clear(&c);
    cg_spec_free(spec);
}

static void test_classes(void)
{
    check_class(HIERARCHIES, NULL, 0, 4);
    check_class("labelled; P = Set(Cycle(Z))", NULL, 0, 4);
    check_class("T = Z + Z * Set(T, card = 2)", NULL, 2, 11);
    check_class("T = Z * PowerSet(T)", NULL, 8, 8);
    check_class("N = Cycle(a + b); a = Atom; b = Atom", "a 3/2", 4, 6);
    check_class("S = Set(W); W = " WORDS, "b 1/3", 1, 3);
}

static void check_box(const char *equations, uint32_t size, box_kind kind)
{
    cg_error error;
    cg_spec *plain = with_words(equations, WORDS), *spec = with_box(equations, kind);
    census c;
    CHECK(census_init(&c, plain, size, size, MOST_STRUCTURES));
    opened o;
    open_family(&o, cg_class_open, spec, size, size, NULL);
    check_count(&o, &c);
    if (kind == BOX_RANDOM)
        CHECK(unrank(&o, 0, &error) == CG_ERROR_UNSUPPORTED);
    else
        check_listing(&o, &c, spec, size);
    check_law(&o, &c, spec);
    CHECK(cg_rank(o.rank, o.cursor, o.line.data, o.line.length, &error) == CG_ERROR_UNSUPPORTED);
    check_sizes(spec, plain, 0, size);
    close_family(&o);
    census_clear(&c);
    cg_spec_free(spec);
    cg_spec_free(plain);
}

static void test_boxes(void)
{
    for (box_kind kind = BOX_UNRANK; kind <= BOX_BOTH; kind++) {
        check_box("P = PowerSet(W)", 5, kind);
        check_box("P = PowerSet(W, card = 3)", 6, kind);
        check_box("S = Set(W)", 4, kind);
        check_box("S = Set(W, card >= 3)", 5, kind);
        check_box("C = Cycle(W)", 4, kind);
        check_box("P = PowerSet(Set(W, card >= 1))", 3, kind);
        check_box("T = W * PowerSet(T)", 3, kind);
    }
}

/* Large enough for the Boltzmann sampler. The letters of the words are the atoms. */
static void test_wide_window(void)
{
    cg_error error;
    for (box_kind kind = BOX_UNRANK; kind <= BOX_BOTH + 1; kind++) {
        const char *trees = "T = W + T * T";
        cg_spec *spec = kind > BOX_BOTH ? with_words(trees, WORDS) : with_box(trees, kind);
        opened o;
        open_family(&o, cg_window_open, spec, 2000, 2400, NULL);
        for (uint64_t i = 0; i < 5; i++) {
            CHECK_OK(draw(&o, i, &error));
            size_t atoms = 0;
            for (size_t at = 0; at < o.line.length; at++)
                atoms += o.line.data[at] == 'a' || o.line.data[at] == 'b';
            CHECK(atoms >= 2000 && atoms <= 2400);
        }
        close_family(&o);
        cg_spec_free(spec);
    }
}

typedef struct {
    cg_family *family;
    bool ordered;
    cg_text answers[SHARED_JOBS];
} shared_work;

/* Jobs start on different calls, so that each of the tables is first needed by several at once. */
static void answer(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    shared_work *work = context;
    cg_text *out = &work->answers[index];
    cg_cursor *cursor = cg_cursor_new(work->family);
    cg_error error;
    cg_rng rng;
    cg_rng_init(&rng, 2, index);
    mpz_t count, rank;
    mpz_inits(count, rank, NULL);
    for (size_t i = index; i < index + 6; i++) {
        if (work->ordered && i % 2 == 0) {
            CHECK_OK(cg_family_count(count, work->family, &error));
            cg_rng_below(rank, &rng, count);
            CHECK_OK(cg_unrank(out, cursor, rank, &error));
        } else {
            CHECK_OK(cg_sample(out, cursor, &rng, &error));
        }
    }
    mpz_clears(count, rank, NULL);
    cg_cursor_free(cursor);
}

/* Takes the specification. Neither threads nor options change an answer. */
static void check_shared(opener *how, cg_spec *spec, uint64_t least, uint64_t greatest,
                         bool ordered)
{
    cg_error error;
    shared_work alone = {.ordered = ordered}, together = alone;
    const cg_options options = {.threads = THREADS, .exact_arithmetic = ordered};
    CHECK_OK(how(&alone.family, spec, least, greatest, NULL, &error));
    CHECK_OK(how(&together.family, spec, least, greatest, &options, &error));
    cg_parallel_for(SHARED_JOBS, 1, answer, &alone);
    cg_parallel_for(SHARED_JOBS, THREADS, answer, &together);
    for (size_t i = 0; i < SHARED_JOBS; i++) {
        CHECK(!strcmp(cg_text_string(&alone.answers[i]), cg_text_string(&together.answers[i])));
        cg_text_clear(&alone.answers[i]);
        cg_text_clear(&together.answers[i]);
    }
    cg_family_free(alone.family);
    cg_family_free(together.family);
    cg_spec_free(spec);
}

static void test_threads(void)
{
    check_shared(cg_class_open, parse_with_weights(HIERARCHIES, NULL), 70, 80, true);
    check_shared(cg_class_open, parse_with_weights("T = Z * PowerSet(T)", NULL), 40, 40, true);
    check_shared(cg_class_open, parse_with_weights("M = Set(Cycle(T)); T = Z * Set(T)", NULL), 25,
                 25, true);
    check_shared(cg_class_open, with_box("S = Set(W)", BOX_UNRANK), 30, 30, true);
    check_shared(cg_class_open, with_box("P = PowerSet(W)", BOX_RANDOM), 40, 40, false);
    check_shared(cg_window_open, parse_with_weights(HIERARCHIES, NULL), 2000, 3000, false);
}

static void no_count_expected(void *context, uint64_t size, const mpq_t count)
{
    (void)context;
    (void)size;
    (void)count;
    CHECK(false);
}

/* All three ways into a class refuse it alike. */
static void check_refused(const char *text, uint64_t least, uint64_t greatest, cg_status status,
                          const char *words)
{
    cg_spec *spec = parse_with_weights(text, NULL);
    cg_family *family = NULL;
    cg_error errors[3];
    CHECK(cg_class_open(&family, spec, least, greatest, NULL, &errors[0]) == status && !family);
    CHECK(cg_window_open(&family, spec, least, greatest, NULL, &errors[1]) == status && !family);
    CHECK(cg_count_sizes(no_count_expected, NULL, spec, least, greatest, NULL, &errors[2]) ==
          status);
    for (size_t i = 0; i < CG_COUNT_OF(errors); i++)
        CHECK_MSG(errors[i].status == status && strstr(errors[i].message, words), "%s: %s", text,
                  errors[i].message);
    cg_spec_free(spec);
}

static void test_bad_classes(void)
{
    check_refused(HIERARCHIES, 5, 4, CG_ERROR_INPUT, "least size");
    check_refused(HIERARCHIES, 1, UINT64_MAX, CG_ERROR_LIMIT, "beyond the limit");
    check_refused("P = Set(Q); Q = External", 3, 3, CG_ERROR_INPUT, "no counts");
    check_refused("A = Z + A", 3, 3, CG_ERROR_INPUT, "infinitely many");
    check_refused("A = Z + A", 3000, 4000, CG_ERROR_INPUT, "infinitely many");

    cg_error error;
    cg_spec *spec = NULL;
    const char *text = "A = Z +\n  Set(B)";
    CHECK(cg_spec_parse(&spec, text, strlen(text), &error) == CG_ERROR_INPUT && !spec);
    CHECK(error.line == 2 && error.column == 7);

    spec = with_words("P = Set(W)", "External");
    cg_black_box box = {.count = count_words};
    CHECK(cg_spec_set_black_box(spec, "W", &box, &error) == CG_ERROR_INPUT);
    box.random = draw_word;
    CHECK(cg_spec_set_black_box(spec, "P", &box, &error) == CG_ERROR_INPUT);
    cg_spec_free(spec);
    cg_spec_free(NULL);
    cg_family_free(NULL);
    cg_cursor_free(NULL);
}

static void test_bad_requests(void)
{
    cg_error error;
    opened o;
    cg_spec *spec = parse_with_weights("T = Z + Z * T * T", NULL);
    open_family(&o, cg_class_open, spec, 4, 4, NULL);
    CHECK(draw(&o, 0, &error) == CG_ERROR_RANGE && unrank(&o, 0, &error) == CG_ERROR_RANGE);
    close_family(&o);

    open_family(&o, cg_class_open, spec, 3, 3, NULL);
    CHECK(cg_rank(o.rank, o.cursor, "Prod(Z,Y,Z)", 11, &error) == CG_ERROR_INPUT);
    CHECK(error.column == 8);
    CHECK(cg_rank(o.rank, o.cursor, "Z", 1, &error) == CG_ERROR_INPUT);
    CHECK_OK(cg_rank(o.rank, o.cursor, "Prod(Z,Z,Z) and more", 11, &error));
    close_family(&o);

    open_family(&o, cg_class_open, spec, 100001, 100001, &(cg_options){.max_memory = 100000});
    CHECK(draw(&o, 0, &error) == CG_ERROR_LIMIT && unrank(&o, 0, &error) == CG_ERROR_LIMIT);
    close_family(&o);
    cg_spec_free(spec);
}

static void test_ksets(void)
{
    cg_error error;
    opened o;
    cg_spec *spec = parse_with_weights("P = Permutation(3)", NULL);
    open_family(&o, cg_class_open, spec, 3, 3, NULL);
    CHECK_OK(unrank(&o, 5, &error));
    CHECK(!strcmp(cg_text_string(&o.line), "P(3,2,1)"));
    close_family(&o);
    cg_family *family = NULL;
    CHECK(cg_window_open(&family, spec, 3, 3, NULL, &error) == CG_ERROR_UNSUPPORTED);
    CHECK(cg_count_sizes(no_count_expected, NULL, spec, 3, 3, NULL, &error) ==
          CG_ERROR_UNSUPPORTED);
    CHECK(cg_cost_sizes(NULL, NULL, spec, 3, 3, NULL, &error) == CG_ERROR_UNSUPPORTED);
    cg_spec_free(spec);
}

static void keep_mean(void *mean, const cg_cost *cost)
{
    CHECK(!cost->exact_mean);
    *(double *)mean = cost->mean;
}

static void test_default_costs(void)
{
    cg_error error;
    cg_spec *spec = parse_with_weights(HIERARCHIES, NULL);
    double without = 0, with = 0;
    CHECK_OK(cg_cost_sizes(keep_mean, &without, spec, 10, 10, NULL, &error));
    CHECK_OK(cg_cost_sizes(keep_mean, &with, spec, 10, 10, &(cg_options){0}, &error));
    CHECK(without > 0 && without == with);
    cg_spec_free(spec);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {{"classes", test_classes},    {"classes", test_wide_window},
                 {"boxes", test_boxes},        {"threads", test_threads},
                 {"errors", test_bad_classes}, {"errors", test_bad_requests},
                 {"errors", test_ksets},       {"classes", test_default_costs}};
    size_t ran = 0;
    for (size_t i = 0; i < CG_COUNT_OF(tests); i++) {
        if (argc == 2 && !strcmp(argv[1], tests[i].name)) {
            tests[i].run();
            ran++;
        }
    }
    CHECK_MSG(ran > 0, "usage: class-api classes|boxes|threads|errors");
    return 0;
}
