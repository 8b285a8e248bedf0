/* The names of nodes, and users' text made safe for other programs. */
#ifndef CG_VIEW_NAME_H
#define CG_VIEW_NAME_H

#include "view/object.h"

/* Appends what a term node is called: the label alone for a labelled Z, a quoted atom without its
 * quotes and escapes, anything else as it stands. No union prefix. */
void cg_view_name(cg_text *out, const cg_term *term, const cg_measure *measure, uint32_t node);

/* Appends the union prefixes that tell a node of the object from its like: `1:`. */
void cg_view_prefixes(cg_text *out, const cg_object *object, uint32_t node);

/* A character, and what a format writes for it. A list of them ends with {0}. */
typedef struct {
    char character;
    const char *written;
} cg_escape;

/* Appends the bytes with these escapes. Control characters and whatever is not valid UTF-8, which
 * no format shows, become the four characters \xHH first. */
void cg_view_escape(cg_text *out, const char *bytes, size_t length, const cg_escape *escapes);

#endif
