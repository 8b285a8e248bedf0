/* Floating-point tables too long to compare with exact ones. Products are checked against direct
 * sums, and no bit may depend on the kernels or the threads. */
#include "base/random.h"
#include "count/wide_table.h"
#include "support/check.h"
#include "support/classes.h"

enum { EVERY_SIZE_UP_TO = 1500, RANDOM_SIZES = 48 };

static cg_wide direct_sum(const cg_wide_table *table, const cg_node *product, int64_t size)
{
    cg_wide sum = CG_WIDE_ZERO;
    for (int64_t left = 0; left <= size; left++)
        sum = cg_wide_add(sum, cg_wide_multiply(cg_wide_at(table, product->left, left),
                                                cg_wide_at(table, product->right, size - left)));
    return sum;
}

/* Whether the quotient is within CG_WIDE_NODE_ERROR of 1. */
static bool is_close(cg_wide a, cg_wide b)
{
    if (a.high == 0 || b.high == 0)
        return a.high == b.high;
    const cg_wide quotient = cg_wide_divide(a, b);
    const cg_u128 bits = cg_wide_mantissa(quotient);
    return (quotient.exponent == 1 && bits << 1 >> 32 == 0) ||
           (quotient.exponent == 0 && ~bits >> 32 == 0);
}

static void check_products(const cg_wide_table *table, cg_rng *rng)
{
    const cg_plan *plan = table->plan;
    for (size_t i = 0; i < plan->series.count; i++) {
        const cg_node *node = cg_node_at(plan->grammar, plan->series.items[i]);
        if (node->kind != CG_NODE_PRODUCT || node->limit < EVERY_SIZE_UP_TO)
            continue;
        for (int64_t k = 0; k < EVERY_SIZE_UP_TO + RANDOM_SIZES; k++) {
            const int64_t size = k < EVERY_SIZE_UP_TO
                                     ? k
                                     : 1 + (int64_t)cg_rng_word_below(rng, (uint64_t)node->limit);
            CHECK_MSG(
                is_close(cg_wide_at(table, node->series, size), direct_sum(table, node, size)),
                "size %jd of %s", (intmax_t)size, plan->grammar->spec->source);
        }
    }
}

static void check_same_bits(const cg_wide_table *table, const char *kernels, uint32_t threads)
{
    const cg_plan *plan = table->plan;
    cg_error error;
    cg_wide_table other;
    CHECK(setenv("CG_KERNELS", kernels, 1) == 0);
    CHECK_OK(cg_wide_table_init(&other, plan, CG_LEAF_WEIGHTS, &(cg_options){.threads = threads},
                                &error));
    CHECK(unsetenv("CG_KERNELS") == 0);
    for (size_t i = 0; i < plan->series.count; i++) {
        const uint32_t id = plan->series.items[i];
        CHECK_MSG(memcmp(table->rows[id], other.rows[id],
                         cg_node_length(cg_node_at(plan->grammar, id)) * sizeof(cg_wide)) == 0,
                  "%s on %u threads differs, for %s", kernels, threads,
                  plan->grammar->spec->source);
    }
    cg_wide_table_clear(&other);
}

static void check_class(const char *text, int64_t size, cg_rng *rng)
{
    cg_error error;
    cg_spec *spec = parse_with_weights(text, NULL);
    cg_grammar *grammar = NULL;
    CHECK_OK(cg_grammar_new(&grammar, spec, &(cg_form){.greatest_size = size}, &error));
    cg_plan plan;
    cg_plan_init(&plan, grammar);
    cg_plan_add_divisors(&plan);
    cg_wide_table table;
    CHECK_OK(
        cg_wide_table_init(&table, &plan, CG_LEAF_WEIGHTS, &(cg_options){.threads = 5}, &error));
    check_products(&table, rng);
    check_same_bits(&table, "avx2", 1);
    cg_wide_table_clear(&table);
    cg_plan_clear(&plan);
    cg_grammar_free(grammar);
    cg_spec_free(spec);
}

/* A divisor of one word has a short way, which must round as the long one does. */
static void check_division(cg_rng *rng)
{
    for (size_t round = 0; round < effort(10000); round++) {
        const cg_wide a = cg_wide_of((cg_u128)cg_rng_word(rng) << 64 | cg_rng_word(rng), 0);
        const cg_wide b =
            cg_wide_of_word(round % 9 ? 1 + (cg_rng_word(rng) >> (round % 63 + 1)) : a.high);
        const mp_limb_t dividend[] = {0, a.low, a.high};
        mp_limb_t quotient[3];
        mpn_divrem_1(quotient, 0, dividend, 3, b.high);
        const cg_wide found = cg_wide_divide(a, b);
        const cg_wide truth = cg_wide_of_limbs(quotient, 3, a.exponent - b.exponent - 128);
        CHECK(memcmp(&found, &truth, sizeof found) == 0);
    }
}

int main(void)
{
    static const struct {
        const char *text;
        int64_t size;
    } classes[] = {
        {"B = Z + B * B", 340000},                       /* three bands, and tiles */
        {"labelled; H = Z + Set(H, card >= 2)", 45000},  /* twin products */
        {"T = Z + Z * T * T * T", 130000},               /* a period */
        {"P = Set(Sequence(Z, card >= 1))", 60000},      /* bands of one side close */
        {"labelled; S = Set(Set(Z, card >= 1))", 45000}, /* a steep head */
        {"labelled; Q = Z + Z * Pointed(Q) * Q", 6000},  /* both operands steep */
        {"labelled; R = Z + Z * Pointed(Pointed(Pointed(R * R)))", 12000}, /* a steep square */
        {"labelled; D = Set(Cycle(Z, card >= 3)) * Seq(Z, card >= 2)",
         6000},                                   /* constant operands */
        {"S = Sequence(Z^50 + Z^77 * S)", 12000}, /* zeros with no period */
    };
    cg_rng rng;
    cg_rng_init(&rng, 19, 1);
    check_division(&rng);
    for (size_t i = 0; i < CG_COUNT_OF(classes); i++)
        check_class(classes[i].text, classes[i].size, &rng);
    return 0;
}
