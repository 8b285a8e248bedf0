/* What the formats share: a structure that has been read, and the description of a format. */
#ifndef CG_VIEW_VIEWER_H
#define CG_VIEW_VIEWER_H

#include "term/writer.h"
#include "view/piece.h"

typedef enum {
    CG_NEEDS_TERM,    /* the term and its measure alone */
    CG_NEEDS_OBJECT,  /* the object too; with `raw`, one node for each constructor */
    CG_NEEDS_MEANING, /* the object, even with `raw` */
    CG_NEEDS_DRAWING  /* as CG_NEEDS_OBJECT, with the epsilons that tell left from right */
} cg_format_need;

/* Each format defines one, and has a row in format_table.c. */
typedef struct {
    cg_format format;
    cg_format_need need;
    bool sorted; /* the output depends on the order of members, so they are sorted first */
    /* Why the structure that was last read cannot be shown. NULL if every one can. */
    cg_status (*check)(const cg_viewer *viewer, cg_error *error);
    /* Appends that structure. NULL for a picture. */
    void (*append)(cg_text *out, cg_viewer *viewer);
    const cg_fold *fold;        /* the same text, from pieces; may be NULL */
    const cg_fold *string_fold; /* in its place if the structures stand for strings; may be NULL */
} cg_format_class;

struct cg_viewer {
    const cg_format_class *class;
    cg_term_hints hints;
    cg_map epsilons;
    bool canonical; /* the text is known to be canonical, so it is not sorted again */
    bool is_text;   /* the structures stand for strings, so JSON shows a string */
    bool raw, unicode;
    cg_text separator;

    cg_term term;
    cg_measure measure;
    cg_object object;
    cg_writer writer;
    cg_text sorted; /* the canonical text, if the source was not */
    cg_text scratch;
    cg_text listed, filled; /* terms from a family; the text of a piece */
};

/* Reads a structure as far as the format needs: measured, sorted, and as an object. */
cg_status cg_viewer_read(cg_viewer *viewer, const char *structure, size_t length, cg_error *error);

/* The same without the format's check. */
cg_status cg_viewer_read_unchecked(cg_viewer *viewer, const char *structure, size_t length,
                                   cg_error *error);

/* Appends the names of the atoms of that structure, from left to right. */
void cg_view_atoms(cg_text *out, const cg_viewer *viewer, const char *separator, size_t length);

/* Fails unless its labels are 1 to n. The message starts with `needs`. */
cg_status cg_view_check_labels(const cg_viewer *viewer, const char *needs, cg_error *error);

#endif
