/* Listings and samples that feed the formats, against making each term and reading it. */
#include "base/family.h"
#include "base/random.h"
#include "base/text.h"
#include "support/check.h"
#include "support/classes.h"
#include "support/random_spec.h"

enum { MOST_LISTED = 400 };

static uint64_t listed, fed, drawn, drawn_and_fed;

static cg_viewer *some_viewer(const cg_format *format, const cg_spec *spec, cg_rng *rng)
{
    static const char *const separators[] = {" ", "", "1, ", "\2"};
    cg_viewer *viewer = cg_viewer_new(format);
    const uint64_t variant = cg_rng_word_below(rng, 12);
    if (variant != 0)
        cg_viewer_set_spec(viewer, spec);
    if (variant == 1)
        cg_viewer_set_raw(viewer, true);
    if (variant == 2)
        cg_viewer_set_labelled(viewer, !spec->labelled);
    if (variant == 3)
        cg_viewer_add_epsilon(viewer, "a");
    if (variant >= 8)
        cg_viewer_set_separator(viewer, separators[variant - 8]);
    return viewer;
}

/* Without a viewer, it tries cg_list. */
static void check_range(cg_cursor *cursor, cg_viewer *viewer, const cg_spec *spec,
                        const mpz_t first, uint64_t count)
{
    cg_error error, expected_error;
    cg_text out = {0}, expected = {0}, term = {0};
    size_t *ends = cg_alloc(count, sizeof *ends);
    const cg_status status = viewer ? cg_list_view(&out, ends, cursor, viewer, first, count, &error)
                                    : cg_list(&out, cursor, first, count, &error);
    cg_status expected_status = CG_OK;
    mpz_t rank;
    mpz_init_set(rank, first);
    for (uint64_t i = 0; i < count; i++, mpz_add_ui(rank, rank, 1)) {
        term.length = 0;
        CHECK(cg_unrank(viewer ? &term : &expected, cursor, rank, &expected_error) == CG_OK);
        if (viewer)
            expected_status = cg_view(&expected, viewer, term.data, term.length, &expected_error);
        if (expected_status != CG_OK)
            break;
        cg_text_char(&expected, '\n');
        CHECK_MSG(out.length >= expected.length && (!viewer || ends[i] == expected.length),
                  "member %ju, %s, ends elsewhere, in %s", (uintmax_t)i, cg_text_string(&term),
                  spec->source);
    }
    CHECK_MSG(out.length == expected.length &&
                  memcmp(cg_text_string(&out), cg_text_string(&expected), out.length) == 0,
              "%.300s\nis not\n%.300s\nin %s", out.data, expected.data, spec->source);
    CHECK(status == expected_status);
    CHECK(status == CG_OK || strcmp(error.message, expected_error.message) == 0);
    if (viewer && status == CG_OK) {
        listed += count;
        fed += cursor->family->ops->feed_list(&out, NULL, cursor, viewer, first, count);
    }
    mpz_clear(rank);
    free(ends);
    cg_text_clear(&out);
    cg_text_clear(&expected);
    cg_text_clear(&term);
}

static void check_ranges(cg_cursor *cursor, cg_viewer *viewer, const cg_spec *spec,
                         const mpz_t total, uint64_t most, cg_rng *rng)
{
    mpz_t first, starts;
    mpz_inits(first, starts, NULL);
    for (int round = 0; round < 2; round++) {
        const uint64_t all = mpz_cmp_ui(total, most) < 0 ? mpz_get_ui(total) : most;
        const uint64_t count = round ? all : 1 + cg_rng_word_below(rng, all);
        mpz_sub_ui(starts, total, count - 1);
        cg_rng_below(first, rng, starts);
        check_range(cursor, viewer, spec, first, count);
    }
    mpz_clears(first, starts, NULL);
}

static void check_samples(cg_cursor *cursor, cg_viewer *viewer, const cg_spec *spec, uint64_t count,
                          cg_rng *rng)
{
    cg_error error;
    cg_text out = {0}, expected = {0}, term = {0};
    for (uint64_t i = 0; i < count; i++, drawn++) {
        cg_rng same = *rng, again = *rng;
        out.length = expected.length = term.length = 0;
        const cg_status status = cg_sample_view(&out, cursor, viewer, rng, &error);
        CHECK_OK(cg_sample(&term, cursor, &same, &error));
        CHECK(cg_view(&expected, viewer, term.data, term.length, &error) == status);
        CHECK_MSG(out.length == expected.length &&
                      memcmp(cg_text_string(&out), cg_text_string(&expected), out.length) == 0,
                  "%.300s\nis not\n%.300s\nin %s", out.data, expected.data, spec->source);
        CHECK(memcmp(rng, &same, sizeof same) == 0);
        drawn_and_fed += cursor->family->ops->feed_sample(&out, cursor, viewer, &again);
    }
    cg_text_clear(&out);
    cg_text_clear(&expected);
    cg_text_clear(&term);
}

/* One cursor serves all formats, so it must notice each change of viewer. */
static void check_class(const cg_spec *spec, uint64_t least, uint64_t greatest, uint64_t most,
                        cg_rng *rng)
{
    cg_error error;
    cg_family *family = NULL;
    mpz_t total;
    mpz_init(total);
    CHECK_OK(cg_class_open(&family, spec, least, greatest, NULL, &error));
    CHECK_OK(cg_family_count(total, family, &error));
    cg_cursor *cursor = cg_cursor_new(family);
    for (size_t i = 0; mpz_sgn(total) > 0 && cg_format_at(i); i++) {
        cg_viewer *viewer = some_viewer(cg_format_at(i), spec, rng);
        check_ranges(cursor, i ? viewer : NULL, spec, total, most, rng);
        check_samples(cursor, viewer, spec, 5 + most / 20, rng);
        cg_viewer_free(viewer);
    }
    cg_cursor_free(cursor);
    cg_family_free(family);
    mpz_clear(total);
}

static void check_named_classes(cg_rng *rng)
{
    static const struct {
        const char *text;
        uint64_t size;
    } classes[] = {
        {"unlabelled\nA = Z * Set(A)", 40},
        {"unlabelled\nA = Z * PowerSet(A)", 24},
        {"unlabelled\nP = Set(Sequence(Z, card >= 1))", 230},
        {"unlabelled\nA = z + b + Set(A, card = 2) + Cycle(A, card = 3)\nz = Atom\nb = Atom", 9},
        {"unlabelled\nN = Cycle(c + ab + a + \"(\" * \"1\")\nc = Atom\nab = Atom\na = Atom", 12},
        {"unlabelled\nS = Set(Char(\"a\"..\"f\", \" \") + Z * Z)", 6},
        {"unlabelled\nT = e + Seq(T * e * Z, card <= 2) * Z * T\ne = Epsilon", 12},
        {"unlabelled\nA = Z + Z * A + Z * Z * Seq(Z)", 250},
        {"labelled\nT = Set(T) * a1 + Z * Seq(T, card = 2)\na1 = Atom", 12},
        {"labelled\nD = Set(Cycle(Z))", 13},
        {"labelled\nH = Z + Set(H, card >= 2)", 120},
        {"W = Seq(Char(0..0x10FFFF) * e + \"ab\" * W)\ne = Epsilon", 2},
        {"W = Seq(Char(0..127) * e + \"\\\"\" * W)\ne = Epsilon", 300},
        {"labelled\nD = Seq(Set(Z, card >= 1))", 12},
        {"labelled\nD = Set(Set(Z, card >= 1))", 14},
        {"labelled\nW = Seq(Z)", 11},
        {"labelled\nW = Seq(Z * e + e * Z * Set(Z))\ne = Epsilon", 5},
        {"labelled\nB = Seq(Set(Z), card = 3) * e + Set(Z) * Set(Z, card <= 2)\ne = Epsilon", 5},
        {"labelled\nF = Seq(Z + Cycle(T) + e * Cycle(Z))\nT = Z * Seq(T) * Cycle(Z)\ne = Epsilon",
         6},
        {"labelled\nC = Cycle(Z * Seq(Z) + Z)", 256},
        {"labelled\nM = Set(Cycle(T))\nT = Z * Set(T)", 11},
        {"labelled\nW = Seq(Char(1..4, \"1\", 39))", 4},
        {"labelled\nS = Set(Z) * Set(b, card <= 1)\nb = Atom", 64},
    };
    for (size_t i = 0; i < CG_COUNT_OF(classes); i++) {
        cg_spec *spec = parse_with_weights(classes[i].text, NULL);
        check_class(spec, classes[i].size, classes[i].size,
                    spec->labelled && classes[i].size > 64 ? 4 : 2 * MOST_LISTED, rng);
        cg_spec_free(spec);
    }
}

/* Conditions grade the order's tables, and weights change what the sampler caches. */
static void check_marks_and_weights(cg_rng *rng)
{
    static const char *const texts[] = {"M = Z + U + Z * M * M; U = Z * M",
                                        "labelled; P = Set(U); U = Cycle(Z)",
                                        "P = Set(U + Z * Z); U = Sequence(Z, card >= 1)",
                                        "N = Cycle(U + Z * Z + Z); U = Seq(Z, card >= 1)"};
    cg_error error;
    for (size_t i = 0; i < 2 * CG_COUNT_OF(texts); i++) {
        cg_spec *spec = parse_with_weights(texts[i / 2], i % 2 ? "U 5/2" : NULL);
        if (i % 2 == 0)
            CHECK_OK(cg_spec_add_condition(spec, "U", 2, 4, &error));
        check_class(spec, 8, 9, MOST_LISTED, rng);
        cg_spec_free(spec);
    }
}

int main(void)
{
    cg_rng rng;
    cg_rng_init(&rng, 19, 0);
    check_named_classes(&rng);
    check_marks_and_weights(&rng);
    for (size_t round = 0; round < effort(100); round++) {
        cg_spec *spec = random_spec(&rng, false);
        const uint64_t size = 1 + cg_rng_word_below(&rng, 10);
        check_class(spec, round % 4 ? size : 0, size, MOST_LISTED / 4, &rng);
        cg_spec_free(spec);
    }
    CHECK_MSG(2 * fed > listed, "only %ju of %ju members were fed", (uintmax_t)fed,
              (uintmax_t)listed);
    CHECK_MSG(8 * drawn_and_fed > drawn, "only %ju of %ju samples were fed",
              (uintmax_t)drawn_and_fed, (uintmax_t)drawn);
    return 0;
}
