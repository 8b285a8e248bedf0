/* What the start class is made of, and whether each constructor may stand where it does. */
#ifndef CG_SPEC_USES_H
#define CG_SPEC_USES_H

#include "spec/spec.h"

/* For each equation, whether the start class uses it. Release with free(). */
bool *cg_spec_used_equations(const cg_spec *spec);

/* Refuses, in what the start class uses: a k-set, Pointed if unlabelled, External if labelled or
 * without counts, and either of these two where Subst replaces atoms. */
cg_status cg_spec_check_uses(const cg_spec *spec, cg_error *error);

#endif
