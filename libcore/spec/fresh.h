/* Names for the classes and variables that a program adds to a user's specification. */
#ifndef CG_SPEC_FRESH_H
#define CG_SPEC_FRESH_H

#include "spec/spec.h"

/* `base` and as many underscores as set it apart from every class and atom, also when digits or
 * indices follow. Release with free(). */
char *cg_fresh_name(const cg_spec *spec, char base);

#endif
