/* The direct strategy against brute force, and against the recursive sampler at a large size. */
#include "base/text.h"
#include "direct/forest.h"
#include "support/check.h"
#include "support/classes.h"
#include "support/random_spec.h"

#include <math.h>

#define ATOMS "; a = Atom; b = Atom; u = Epsilon"

enum { LARGE = 2000, LARGE_SAMPLES = 150 };

static const struct {
    const char *text, *weights;
    uint32_t size;
} classes[] = {
    {"B = Z + B*B", NULL, 6},
    {"B = Epsilon + Z*B*B", NULL, 5},
    {"M = Z + u*Z*M + Z*M*M" ATOMS, "u 5/2", 7},
    {"T = Z*Seq(T)", NULL, 6},
    {"T = a + b*b*T + T*a*T + T*T*T + Char(\"x\", \"y\")*T" ATOMS, "b 3", 4},
    {"D = Seq(a*D*b)" ATOMS, NULL, 10},
    {"F = Seq(T, 2 <= card <= 4); T = Z + Z*T*T", "T 2", 8},
    {"W = Seq(a + b*b)" ATOMS, NULL, 8},
    {"T = Z + Z*Seq(T, 2 <= card <= 70)", NULL, 8},
    {"labelled; A = Z*Set(A)", NULL, 4},
    {"labelled; H = Z + Set(H, card >= 2)", NULL, 5},
    {"labelled; T = Z + Z*Cycle(T)", "T 3", 4},
    {"labelled; F = Set(A); A = Z*Set(A)", "A 1/2", 4},
    {"labelled; F = Cycle(A, card >= 2); A = Z*Set(A)", NULL, 4},
    {"labelled; E = Set(C); C = Cycle(A); A = Z*Set(A)", "C 2/3", 4},
    {"labelled; P = Set(C); C = Cycle(Z, card >= 2)", "C 3", 5},
    {"labelled; I = Set(Z + Z*Z)", NULL, 4},
    {"P = Set(Seq(Z, card >= 1))", NULL, 14},
    {"P = Set(u*Seq(Z, card >= 1), 3 <= card <= 5)" ATOMS, "u 4", 13},
    {"P = Set(Seq(Z, card >= 1), card >= 8)", NULL, 14},
    {"P = Set(a*Seq(Z*Z) + b*Set(Z, card <= 2))" ATOMS, "Z 3/2", 8},
    {"P = PowerSet(Seq(Z, card >= 1))", NULL, 15},
    {"P = Set(u*Seq(Z, card >= 1), 2 <= card <= 3)" ATOMS, "u 1/50", 15},
    {"P = Set(u*Seq(Z, card >= 3))" ATOMS, "u 1/3", 15},
    {"P = PowerSet(u*Seq(Z, card >= 2), card >= 2)" ATOMS, "u 1/9", 15},
    {"P = Set(Seq(Z, card >= 1), card <= 4)", NULL, 13},
    {"P = Set(a*Seq(Z*Z), card = 3)" ATOMS, "a 5", 15},
    {"P = PowerSet(Seq(Z, card >= 1), card = 3)", NULL, 15},
    {"P = PowerSet((a + b)*Seq(Z), card <= 2)" ATOMS, "a 7", 11},
    {"P = PowerSet((a + b)*Seq(Z), card >= 4)" ATOMS, NULL, 11},
};

static cg_family *open_class(const cg_spec *spec, uint64_t size, cg_strategy strategy)
{
    cg_error error;
    cg_family *family = NULL;
    CHECK_OK(cg_class_open(&family, spec, size, size, &(cg_options){.strategy = strategy}, &error));
    return family;
}

static bool check_small(const cg_spec *spec, uint32_t size, size_t samples, cg_rng *rng)
{
    census c;
    const bool listed = census_init(&c, spec, size, size, 400) && c.weights.count > 1;
    if (listed) {
        cg_family *family = open_class(spec, size, CG_STRATEGY_DIRECT);
        cg_cursor *cursor = cg_cursor_new(family);
        cg_text term = {0};
        for (size_t i = 0; i < samples; i++) {
            cg_error error;
            term.length = 0;
            CHECK_OK(cg_sample(&term, cursor, rng, &error));
            census_add(&c, spec, &term);
        }
        CHECK_MSG(chi_square_fits(c.seen.items, c.weights.items, c.weights.count), "%s",
                  spec->source);
        cg_text_clear(&term);
        cg_cursor_free(cursor);
        cg_family_free(family);
    }
    census_clear(&c);
    return listed;
}

/* The means of the height and of the components, and the variances of those means. */
static void measure(double means[2], double variances[2], const cg_spec *spec, cg_strategy strategy,
                    cg_rng *rng)
{
    cg_family *family = open_class(spec, LARGE, strategy);
    cg_cursor *cursor = cg_cursor_new(family);
    cg_viewer *viewer = cg_viewer_new(cg_format_named("stats"));
    cg_viewer_set_spec(viewer, spec);
    cg_text term = {0}, line = {0};
    const double samples = (double)effort(LARGE_SAMPLES);
    for (size_t i = 0; i < effort(LARGE_SAMPLES); i++) {
        cg_error error;
        term.length = line.length = 0;
        CHECK_OK(cg_sample(&term, cursor, rng, &error));
        CHECK_OK(cg_view(&line, viewer, term.data, term.length, &error));
        char *at = NULL;
        CHECK(strtol(cg_text_string(&line), &at, 10) == LARGE);
        const double components = strtod(at, &at), height = strtod(at, &at);
        /* A partition's height tells nothing, so its largest part stands in. */
        const double values[2] = {
            components,
            height > 3 ? height : (double)(strlen(strrchr(cg_text_string(&term), 'S')))};
        for (size_t k = 0; k < 2; k++) {
            means[k] += values[k] / samples;
            variances[k] += values[k] * values[k] / samples;
        }
    }
    for (size_t k = 0; k < 2; k++)
        variances[k] = fabs(variances[k] - means[k] * means[k]) / samples;
    cg_text_clear(&term);
    cg_text_clear(&line);
    cg_viewer_free(viewer);
    cg_cursor_free(cursor);
    cg_family_free(family);
}

static void check_large(const char *text, cg_rng *rng)
{
    cg_spec *spec = parse_with_weights(text, NULL);
    double means[2][2] = {{0}}, variances[2][2] = {{0}};
    measure(means[0], variances[0], spec, CG_STRATEGY_DIRECT, rng);
    measure(means[1], variances[1], spec, CG_STRATEGY_BOUSTROPHEDON, rng);
    for (size_t k = 0; k < 2; k++)
        CHECK_MSG(fabs(means[0][k] - means[1][k]) <=
                      4.5 * sqrt(variances[0][k] + variances[1][k]) + 1e-9,
                  "%s", text);
    cg_spec_free(spec);
}

static void check_variates(cg_rng *rng)
{
    enum { TRIALS = 300, CELLS = 400 };
    mpq_t odds;
    mpq_init(odds);
    mpq_set_ui(odds, 3, 7);
    for (int negative = 0; negative < 2; negative++) {
        double masses[CELLS] = {1};
        uint64_t seen[CELLS] = {0};
        for (int k = 0; k + 1 < CELLS; k++)
            masses[k + 1] = masses[k] * 3 / 7 * (negative ? TRIALS + k : TRIALS - k) / (k + 1);
        for (size_t i = 0; i < effort(50000); i++)
            seen[(negative ? cg_negative_binomial_variate : cg_binomial_variate)(TRIALS, odds,
                                                                                 3.0 / 7, rng)]++;
        CHECK(chi_square_fits(seen, masses, CELLS));
    }
    mpq_clear(odds);
}

/* Tails are too rare in a sample to show there. Members weigh 1/2, or 3/2 in a set. */
static void check_tails(cg_rng *rng)
{
    enum { FIRST = 2, LAST = 9 };
    for (cg_symmetry symmetry = CG_SYMMETRY_NONE; symmetry <= CG_SYMMETRY_FULL; symmetry++) {
        const cg_template template = {.symmetry = symmetry, .greatest_card = LAST};
        cg_tree_step kind = {.template = &template, .card = FIRST};
        mpq_init(kind.tail_ratio);
        mpq_set_ui(kind.tail_ratio, 1, 2);
        double masses[LAST + 1] = {0};
        uint64_t seen[LAST + 1] = {0};
        for (int k = FIRST; k <= LAST; k++)
            masses[k] = symmetry == CG_SYMMETRY_FULL
                            ? pow(1.5, k) / tgamma(k + 1)
                            : pow(0.5, k) / (symmetry == CG_SYMMETRY_CYCLIC ? k : 1);
        for (size_t i = 0; i < effort(10000); i++) {
            const int64_t card = cg_draw_tail_card(&kind, rng);
            CHECK(card <= LAST);
            seen[CG_MAX(card, 0)] += card >= 0;
        }
        CHECK(chi_square_fits(seen, masses, LAST + 1));
        mpq_clear(kind.tail_ratio);
    }
}

/* Large parts are drawn together, and it takes a larger size for two of them to fit. */
static void check_second_part(const char *text, bool distinct, cg_rng *rng)
{
    enum { SIZE = 150 };
    double below[SIZE + 1] = {1}, masses[SIZE + 1] = {1}; /* below: with smaller parts, by size */
    for (int part = 1; part <= SIZE; part++) {
        for (int size = part; !distinct && size <= SIZE; size++)
            below[size] += below[size - part];
        for (int largest = part + distinct; largest + part <= SIZE; largest++)
            masses[part] += below[SIZE - largest - part];
        for (int size = SIZE; distinct && size >= part; size--)
            below[size] += below[size - part];
    }
    cg_spec *spec = parse_with_weights(text, NULL);
    cg_family *family = open_class(spec, SIZE, CG_STRATEGY_DIRECT);
    cg_cursor *cursor = cg_cursor_new(family);
    cg_viewer *viewer = cg_viewer_new(cg_format_named("sizes"));
    cg_text line = {0};
    uint64_t seen[SIZE + 1] = {0};
    for (size_t i = 0; i < effort(20000); i++) {
        cg_error error;
        line.length = 0;
        CHECK_OK(cg_sample_view(&line, cursor, viewer, rng, &error));
        long parts[2] = {0, 0};
        for (char *at = (cg_text_string(&line), line.data); *at; parts[1] = strtol(at, &at, 10))
            parts[0] = parts[1];
        seen[parts[0]]++;
    }
    CHECK_MSG(chi_square_fits(seen, masses, SIZE + 1), "%s", text);
    cg_text_clear(&line);
    cg_viewer_free(viewer);
    cg_cursor_free(cursor);
    cg_family_free(family);
    cg_spec_free(spec);
}

static void check_listed(cg_rng *rng)
{
    for (size_t i = 0; i < CG_COUNT_OF(classes); i++) {
        cg_spec *spec = parse_with_weights(classes[i].text, classes[i].weights);
        CHECK_MSG(check_small(spec, classes[i].size, effort(12000), rng), "%s", spec->source);
        cg_spec_free(spec);
    }
}

static void check_random(cg_rng *rng)
{
    size_t checked = 0;
    for (size_t round = 0; round < effort(3000); round++) {
        cg_spec *spec = random_spec(rng, round % 2);
        const uint32_t size = 2 + (uint32_t)(round / 2 % 5);
        checked += cg_spec_has_direct_method(spec, size) && check_small(spec, size, 500, rng);
        cg_spec_free(spec);
    }
    CHECK(checked > 10);
}

int main(int argc, char **argv)
{
    cg_rng rng;
    cg_rng_init(&rng, 19, 0);
    CHECK(argc == 2);
    if (strcmp(argv[1], "small") == 0) {
        check_variates(&rng);
        check_tails(&rng);
        check_listed(&rng);
        check_second_part("P = Set(Seq(Z, card >= 1))", false, &rng);
        check_second_part("P = PowerSet(Seq(Z, card >= 1))", true, &rng);
    } else if (strcmp(argv[1], "random") == 0) {
        check_random(&rng);
    } else {
        check_large("T = Z*Seq(T)", &rng);
        check_large("labelled; H = Z + Set(H, card >= 2)", &rng);
        check_large("labelled; E = Set(Cycle(A)); A = Z*Set(A)", &rng);
        check_large("P = Set(Seq(Z, card >= 1))", &rng);
        check_large("P = PowerSet(Seq(Z, card >= 1))", &rng);
    }
    return 0;
}
