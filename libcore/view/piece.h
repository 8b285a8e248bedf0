/* How a generator feeds a format, with no term in between. The format makes a "piece" of each leaf,
 * and joins the pieces of a constructor's arguments into one. A piece does not depend on where it
 * stands, so the generator may keep it and use it again. */
#ifndef CG_VIEW_PIECE_H
#define CG_VIEW_PIECE_H

#include "base/arena.h"
#include "base/text.h"
#include "view/object.h"

/* A structure, or several members of one collection: a "bundle". */
typedef struct {
    const char *bytes; /* mostly text, with the separator that follows it; lies in an arena */
    uint32_t length;
    uint16_t size; /* of the structure, or of each member in a bundle of an unlabelled set */
    uint8_t role;  /* a cg_role, or CG_BUNDLE */
} cg_piece;

enum { CG_BUNDLE = 0 };

/* The arguments of a constructor, or some of them, in canonical order. */
typedef struct {
    const cg_piece *pieces;
    const uint8_t *labels; /* of its atoms from left to right, from 0; NULL if none are shown */
    uint32_t count;
    uint32_t length; /* of all its pieces */
} cg_piece_row;

/* The text of a piece has these bytes in place of labels. The first stands for the next label of
 * the row. The second sets that label aside, and the third stands for the last one set aside. */
typedef enum { CG_LABEL_NEXT = 1, CG_LABEL_PUSH, CG_LABEL_POP } cg_label_slot;

enum { CG_MOST_SLOTS = 64 };

/* Writes a piece at `at`, where there is cg_join_room. Its size is left to the caller. */
typedef cg_piece cg_join(char *at, const cg_piece_row *row, cg_expr_kind kind);

/* The kind with which members are bundled. */
#define CG_MEMBERS CG_EXPR_UNION

static inline size_t cg_join_room(const cg_piece_row *row)
{
    return row->length + 8 * (size_t)row->count + 48;
}

typedef struct {
    /* Appends the bytes of the leaf that the viewer has just read. */
    void (*leaf)(cg_text *out, cg_viewer *viewer);
    cg_join *bundle; /* of some members of a collection */
    cg_join *close;  /* of all the arguments of a constructor other than Pointed */
    /* Appends a whole structure of positive size: a row of one piece. False if the format refuses
     * it, and then nothing is appended. */
    bool (*finish)(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole);
    /* If the format is no more than the names of the atoms, the text after each; else NULL. */
    const cg_text *(*separator)(const cg_viewer *viewer);
    /* Gives a leaf its label, if the pieces have no slots; else NULL. False if it cannot. */
    bool (*label)(cg_piece *leaf, cg_arena *arena, uint32_t label);
    bool shows_prefixes; /* the text of a union's branch starts with `2:` as in the term */
    bool shows_labels;
    bool shows_order; /* of a set's members that have one size */
} cg_fold;

/* The term's, whose texts also order the members of one size. */
extern const cg_fold cg_term_fold;

extern const cg_fold cg_map_fold; /* in mapping_fold.c */

/* That of the viewer's format. A format that has none reads the term that its fold makes. */
const cg_fold *cg_fold_of(const cg_viewer *viewer);

/* Sets `noted` to the settings of the viewer on which pieces depend, and returns whether they have
 * changed. */
bool cg_note_fold_settings(cg_text *noted, const cg_viewer *viewer);

/* Whether the viewer has been told so. A generator feeds no other. */
bool cg_viewer_has_labelling(const cg_viewer *viewer, bool labelled);

/* These return false if the arena has no room. */
static inline bool cg_join_pieces(cg_piece *piece, cg_arena *arena, cg_join *join,
                                  const cg_piece_row *row, cg_expr_kind kind, uint32_t size)
{
    char *at = cg_arena_room(arena, cg_join_room(row));
    if (!at)
        return false;
    cg_piece joined = join(at, row, kind);
    joined.size = (uint16_t)size;
    arena->next = at + joined.length;
    *piece = joined;
    return true;
}

/* Gives the piece a new text, with other bytes in place of `cut` bytes from offset `at`. */
bool cg_splice_piece(cg_piece *piece, cg_arena *arena, size_t at, size_t cut, const char *bytes,
                     size_t length);

/* Makes the piece of a leaf from its term, whose label, if any, is 1. False if the viewer takes it
 * for another size, or if its name holds the byte of a slot. */
bool cg_leaf_piece(cg_piece *piece, cg_arena *arena, const cg_fold *fold, cg_viewer *viewer,
                   const cg_text *term, uint32_t size);

/* ---- For the formats ---- */

/* Copies whole blocks. The padding of the source may lie in the target. */
static inline char *cg_copy_padded(char *at, const char *bytes, size_t length)
{
    enum { HALF = CG_ARENA_PADDING / 2 };
    size_t done = 0;
    do {
        memmove(at + done, bytes + done, HALF);
        memmove(at + done + HALF, bytes + done + HALF, HALF);
        done += CG_ARENA_PADDING;
    } while (done < length);
    return at + length;
}

static inline char *cg_copy_pieces(char *at, const cg_piece_row *row)
{
    for (const cg_piece *piece = row->pieces, *end = piece + row->count; piece < end; piece++)
        at = cg_copy_padded(at, piece->bytes, piece->length);
    return at;
}

static inline cg_piece cg_piece_between(const char *start, const char *end, unsigned role)
{
    return (cg_piece){start, (uint32_t)(end - start), 0, (uint8_t)role};
}

/* The role of a constructor with these arguments, as in the object. */
static inline unsigned cg_row_role(const cg_piece_row *row, cg_expr_kind kind)
{
    if (kind != CG_EXPR_PRODUCT)
        return CG_ROLE_COLLECTION;
    unsigned once = 0, twice = 0;
    for (uint32_t i = 0; i < row->count; i++) {
        twice |= once & row->pieces[i].role;
        once |= row->pieces[i].role;
    }
    return cg_product_role(once, twice);
}

/* The roles of the arguments that add no node to the object, under a constructor of this role. */
static inline unsigned cg_merged_roles(unsigned role)
{
    if (role == CG_ROLE_ROOTED)
        return CG_ROLE_EMPTY | CG_ROLE_ATOM | CG_ROLE_COLLECTION;
    return CG_ROLE_EMPTY | (role & CG_ROLE_WRAPPER ? role : 0);
}

/* Joins the texts with nothing added. */
cg_join cg_concatenate;

/* The fold of a format that is made from the names of the atoms. */
void cg_atom_leaf(cg_text *out, cg_viewer *viewer);
const cg_text *cg_no_separator(const cg_viewer *viewer);
#define CG_ATOMS_FOLD(finish, separator)                                                           \
    {                                                                                              \
        cg_atom_leaf, cg_concatenate, cg_concatenate, finish, separator, .shows_labels = true,     \
                                                                         .shows_order = true       \
    }

/* Puts a slot in place of the label of the leaf that was just appended, if it has one. */
void cg_make_slot(cg_text *out, const cg_viewer *viewer);

/* Appends the text of a whole structure with its labels, less its last `cut` bytes. */
void cg_fill_slots(cg_text *out, const cg_piece_row *whole, size_t cut);

/* The `finish` of a text that has a separator of one byte. */
bool cg_finish_text(cg_text *out, cg_viewer *viewer, const cg_piece_row *whole);

#endif
