/* What the formats share: a structure that has been read, and a function for each format. */
#ifndef CG_VIEW_VIEWER_H
#define CG_VIEW_VIEWER_H

#include "term/writer.h"
#include "view/object.h"
#include "view/view.h"

struct cg_viewer {
    cg_view_options options;
    cg_term term;
    cg_measure measure;
    cg_object object;
    cg_writer writer;
    cg_text sorted; /* the canonical text, if the source was not */
    cg_text scratch;
};

/* Reads a structure as far as the format needs: measured, sorted, and as an object. */
cg_status cg_viewer_read(cg_viewer *viewer, const char *structure, size_t length, cg_error *error);

/* Each appends the structure that was last read. */
void cg_view_compact(cg_text *out, cg_viewer *viewer);
void cg_view_word(cg_text *out, cg_viewer *viewer);
void cg_view_sizes(cg_text *out, cg_viewer *viewer);
void cg_view_stats(cg_text *out, cg_viewer *viewer);
void cg_view_newick(cg_text *out, cg_viewer *viewer);
void cg_view_json(cg_text *out, cg_viewer *viewer);
void cg_view_tree(cg_text *out, cg_viewer *viewer);
cg_status cg_view_map(cg_text *out, const cg_viewer *viewer, cg_error *error);

#endif
