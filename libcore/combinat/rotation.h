/* The least rotation of a word: the form in which a cycle is written and ranked. */
#ifndef CG_COMBINAT_ROTATION_H
#define CG_COMBINAT_ROTATION_H

#include <stddef.h>

/* Compares the letters at two positions, as strcmp does. */
typedef int cg_compare_letters(void *word, size_t first, size_t second);

/* The first position at which a lexicographically least rotation starts; 0 for the empty word. It
 * takes O(length) comparisons, and is inline so that `compare` can be.
 *
 * Two candidate starts are compared letter by letter. If they first differ after k equal letters,
 * no least rotation starts at the greater candidate or at the k positions after it. */
static inline size_t cg_least_rotation(void *word, size_t length, cg_compare_letters *compare)
{
    size_t first = 0, second = 1, equal = 0;
    while (first < length && second < length && equal < length) {
        const size_t a = first + equal, b = second + equal;
        const int order = compare(word, a < length ? a : a - length, b < length ? b : b - length);
        if (order == 0) {
            equal++;
            continue;
        }
        *(order > 0 ? &first : &second) += equal + 1;
        second += first == second;
        equal = 0;
    }
    return first < second ? first : second;
}

#endif
