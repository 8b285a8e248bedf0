/* The canonical text of a structure that has been read and measured. */
#ifndef CG_TERM_CANONICAL_H
#define CG_TERM_CANONICAL_H

#include "term/measure.h"
#include "term/writer.h"

/* Appends it. `writer` is scratch space, and the sizes of the subtrees are filled in if needed. */
void cg_term_canonical(cg_text *out, cg_writer *writer, const cg_term *term, cg_measure *measure);

#endif
