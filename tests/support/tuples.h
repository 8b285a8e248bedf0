/* What the tests of k-sets share. */
#ifndef CG_TESTS_TUPLES_H
#define CG_TESTS_TUPLES_H

#include "base/map.h"

cg_spec *parsed(const char *text);

/* Numbers all tuples of a small k-set by their ranks. */
cg_map listed_tuples(const cg_spec *spec);

#endif
