/* The equations of a specification's generating functions (Flajolet, Zimmermann and Van Cutsem,
 * Theorem 1, and Polya's operators if it is unlabelled). */
#ifndef CG_SPEC_EQUATIONS_H
#define CG_SPEC_EQUATIONS_H

#include "spec/spec.h"

/* Appends one equation a line, in Maple's syntax, for the start class and all that it uses; see
 * cg-cost(7). Weights play no part, and an External class needs no counts. Fails if the
 * specification is not well founded. */
cg_status cg_write_equations(cg_text *out, const cg_spec *spec, cg_error *error);

#endif
