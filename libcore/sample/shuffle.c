#include "sample/shuffle.h"

enum { INSERTION_SORTED = 32, FETCHED_AHEAD = 32, CACHED_ENTRIES = 1 << 16 };

static inline void insert(uint32_t *entries, size_t place, size_t other, uint32_t value)
{
    entries[place] = other == place ? 0 : entries[other];
    entries[other] = value;
}

/* Fisher and Yates, inside out. In a long array the places are drawn ahead, so that the waits for
 * memory overlap. */
void cg_shuffle_in(uint32_t *entries, size_t first, size_t end, uint32_t value, uint32_t step,
                   cg_rng *rng)
{
    cg_rng stream = *rng;
    for (; first < CG_MIN(end, CACHED_ENTRIES); first++, value += step)
        insert(entries, first, cg_rng_word_below(&stream, first + 1), value);
    while (first < end) {
        size_t others[FETCHED_AHEAD];
        const size_t count = CG_MIN(end - first, FETCHED_AHEAD);
        for (size_t i = 0; i < count; i++) {
            others[i] = cg_rng_word_below(&stream, first + i + 1);
            __builtin_prefetch(entries + others[i], 1);
        }
        for (size_t i = 0; i < count; i++, first++, value += step)
            insert(entries, first, others[i], value);
    }
    *rng = stream;
}

static void sort_labels(uint32_t *labels, size_t count)
{
    if (count > INSERTION_SORTED) {
        qsort(labels, count, sizeof *labels, cg_compare_u32);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const uint32_t moved = labels[i];
        size_t hole = i;
        for (; hole > 0 && labels[hole - 1] > moved; hole--)
            labels[hole] = labels[hole - 1];
        labels[hole] = moved;
    }
}

void cg_order_run(uint32_t *labels, size_t count, cg_symmetry symmetry)
{
    if (symmetry == CG_SYMMETRY_FULL)
        sort_labels(labels, count);
    if (symmetry != CG_SYMMETRY_CYCLIC)
        return;
    size_t least = 0; /* the order of the rest is uniform, so a swap serves as a rotation */
    for (size_t i = 1; i < count; i++)
        least = labels[i] < labels[least] ? i : least;
    const uint32_t first = labels[0];
    labels[0] = labels[least];
    labels[least] = first;
}
