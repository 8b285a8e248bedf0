/* Finding out how a table is laid out, from its first rows. For fields.c. */
#ifndef CG_TEXT_LAYOUT_H
#define CG_TEXT_LAYOUT_H

#include "text/fields.h"

enum { CG_SAMPLED_ROWS = 200 };

/* Passes the rows that the options skip, and sets fields->delimiter. */
cg_status cg_find_delimiter(cg_fields *fields, const cg_fields_options *options, cg_error *error);

/* Passes a header and the title above it, if there is one. */
cg_status cg_skip_heading(cg_fields *fields, size_t number_column, cg_error *error);

#endif
