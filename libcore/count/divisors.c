/* The terms of a diagonal at a size: one for each divisor. */
#include "base/word.h"
#include "count/plan.h"

#include <math.h>

enum { SEGMENT = 1 << 14 }; /* so many sizes are sieved at a time, in the cache */

double cg_plan_divisor_bytes(const cg_plan *plan)
{
    const double limit = (double)plan->divided_limit + 1;
    return limit * (sizeof(size_t) + sizeof(uint32_t) + sizeof(uint16_t) * (1 + log(limit) / 2));
}

/* For each size n in [first, end), and each divisor d with d d <= n, moves ends[n] on. */
static void sieve(size_t *ends, uint16_t *divisors, uint32_t first, uint32_t end)
{
    for (uint32_t d = 1; d * d < end; d++) {
        for (uint32_t n = CG_MAX(d * d, (first + d - 1) / d * d); n < end; n += d) {
            if (divisors)
                divisors[ends[n]] = (uint16_t)d;
            ends[n]++;
        }
    }
}

void cg_plan_add_divisors(cg_plan *plan)
{
    const uint32_t end = (uint32_t)plan->divided_limit + 1;
    size_t *ends = plan->divisor_ends = cg_alloc((size_t)end + 1, sizeof *ends);
    for (uint32_t first = 1; first < end; first += SEGMENT)
        sieve(ends + 1, NULL, first, CG_MIN(first + SEGMENT, end));
    for (uint32_t n = 1; n <= end; n++)
        ends[n] += ends[n - 1];
    plan->divisors = cg_alloc(ends[end], sizeof *plan->divisors);
    for (uint32_t first = 1; first < end; first += SEGMENT)
        sieve(ends, plan->divisors, first, CG_MIN(first + SEGMENT, end));
    uint32_t *totients = plan->totients = cg_alloc(end, sizeof *totients);
    for (uint32_t n = 1; n < end; n++) {
        const uint32_t prime = ends[n] - ends[n - 1] > 1 ? plan->divisors[ends[n - 1] + 1] : n;
        totients[n] = n == 1 ? 1 : totients[n / prime] * (prime - (n / prime % prime != 0));
    }
}

static int64_t sign_of(const cg_diagonal *diagonal, int64_t j)
{
    return diagonal->factor == CG_FACTOR_ALTERNATING && j % 2 == 0 ? -1 : 1;
}

bool cg_next_diagonal_term(cg_diagonal_term *term, const cg_plan *plan, const cg_node *node,
                           int64_t size)
{
    const cg_diagonal *diagonal = cg_node_diagonal(plan->grammar, node);
    if (size == 0) { /* only a diagonal of one term has this size */
        term->j = diagonal->from;
        term->node = cg_diagonal_operand(plan->grammar, diagonal, term->j);
        term->factor = diagonal->factor == CG_FACTOR_TOTIENT
                           ? (int64_t)cg_totient((uint64_t)term->j)
                           : sign_of(diagonal, term->j);
        return term->next++ == 0;
    }
    const uint16_t *divisors = plan->divisors + plan->divisor_ends[size - 1];
    const size_t small = plan->divisor_ends[size] - plan->divisor_ends[size - 1];
    const size_t count = 2 * small - ((int64_t)divisors[small - 1] * divisors[small - 1] == size);
    while (term->next < count) {
        const bool is_small = term->next < small;
        const uint32_t divisor = divisors[is_small ? term->next : count - 1 - term->next];
        const uint32_t cofactor = (uint32_t)size / divisor;
        const int64_t j = term->j = is_small ? divisor : cofactor;
        term->size = is_small ? cofactor : divisor;
        term->next++;
        if (j > diagonal->to)
            break;
        if (j < diagonal->from)
            continue;
        term->node = cg_diagonal_operand(plan->grammar, diagonal, j);
        if (!cg_node_holds(cg_node_at(plan->grammar, term->node), term->size))
            continue;
        term->factor =
            diagonal->factor == CG_FACTOR_TOTIENT ? plan->totients[j] : sign_of(diagonal, j);
        return true;
    }
    return false;
}
