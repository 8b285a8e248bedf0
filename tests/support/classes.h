/* What the tests of counting and sampling share. */
#ifndef CG_TESTS_CLASSES_H
#define CG_TESTS_CLASSES_H

#include "support/brute.h"

/* `weights` is NULL or pairs such as "a 1/2 b 3". */
cg_spec *parse_with_weights(const char *text, const char *weights);

/* The structures of a range of sizes, and how often each has been drawn. */
typedef struct {
    cg_map texts;
    CG_ARRAY(double) weights;
    CG_ARRAY(uint64_t) seen;
    size_t size_ends[BRUTE_GREATEST_SIZE + 1]; /* in `texts` */
} census;

/* False if there are too many to list, or none with a weight above 0. Clear it in any case. */
bool census_init(census *c, const cg_spec *spec, uint32_t least, uint32_t greatest, size_t most);
void census_clear(census *c);

/* Fails the test unless the text is one of the structures. */
void census_add(census *c, const cg_spec *spec, cg_text *structure);

#endif
