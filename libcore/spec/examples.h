/* The built-in examples, which the Makefile makes from the .cg files in examples/. */
#ifndef CG_SPEC_EXAMPLES_H
#define CG_SPEC_EXAMPLES_H

#include "cg.h"

typedef struct {
    const char *name; /* of the file, without its ending */
    const char *text;
} cg_example;

/* Ends with {NULL, NULL}. */
extern const cg_example cg_examples[];

/* `name` has no `@`. If there is no such example, the error suggests the nearest. */
cg_status cg_example_find(const cg_example **example, const char *name, cg_error *error);

/* Appends the example's first comment line, without its `#` and its line end. */
void cg_example_describe(cg_text *out, const cg_example *example);

#endif
