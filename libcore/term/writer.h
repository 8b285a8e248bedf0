/* Builds the canonical text of a structure from left to right. Members of sets and cycles may be
 * given in any order or rotation. It takes O(n log n) time for n bytes, at any depth.
 *
 * A comma is written after every finished part. The closing bracket, or cg_writer_end, removes the
 * last one. */
#ifndef CG_TERM_WRITER_H
#define CG_TERM_WRITER_H

#include "base/text.h"
#include "term/constructor.h"

typedef struct {
    size_t start, end; /* in the text, with the comma; `end` is set when it is needed */
    size_t first_jump;
    uint64_t key; /* unlabelled: the size; labelled: the least label so far */
} cg_member;

/* Moving long members at every level would take n times the height. They stay where they are, and
 * a jump records the order: on reaching offset `from`, continue reading at `to`. */
typedef struct {
    size_t from, to;
} cg_jump;

/* Start from {0}. It may be used again and again, even after an unfinished structure. */
typedef struct {
    cg_text *out;
    size_t start;
    bool labelled;
    CG_ARRAY(cg_member)
    members;                 /* the whole structure, then the members of all open sets and cycles */
    CG_ARRAY(size_t) opened; /* the first member of each open set and cycle */
    CG_ARRAY(cg_member) sorting;
    CG_ARRAY(cg_jump) jumps;
    CG_ARRAY(cg_jump) sorted_jumps;
    cg_text scratch;
} cg_writer;

void cg_writer_clear(cg_writer *writer);

/* The structure is appended to `out`, and is whole after cg_writer_end. */
void cg_writer_begin(cg_writer *writer, cg_text *out, bool labelled);
void cg_writer_end(cg_writer *writer);

/* The caller appends a union's prefix (`2:`) and a constructor's head (`Prod(`) to `out` directly.
 * It does the same with an unlabelled leaf or any finished canonical text, and then calls this. */
static inline void cg_writer_end_leaf(cg_writer *writer)
{
    cg_text_char(writer->out, ',');
}

/* Ends a labelled atom whose name has been appended. */
static inline void cg_writer_end_labelled(cg_writer *writer, uint64_t label)
{
    char *at = cg_text_reserve(writer->out, CG_U64_DIGITS + 3);
    *at = '[';
    at = cg_format_u64(at + 1, label);
    at[0] = ']';
    at[1] = ',';
    writer->out->length = (size_t)(at + 2 - writer->out->data);
    cg_member *member = &writer->members.items[writer->members.count - 1];
    member->key = CG_MIN(member->key, label);
}

/* Closes an ordered constructor. */
static inline void cg_writer_close(cg_writer *writer)
{
    char *at = cg_text_reserve(writer->out, 2);
    at -= at[-1] == ',';
    at[0] = ')';
    at[1] = ',';
    writer->out->length = (size_t)(at + 2 - writer->out->data);
}

/* Opens a set or a cycle whose head (`Set(`) has been appended. */
static inline void cg_writer_open_unordered(cg_writer *writer)
{
    CG_PUSH(writer->opened, writer->members.count);
}

/* Comes before each member of a set or a cycle. Labelled structures need not give the size. */
static inline void cg_writer_member(cg_writer *writer, uint64_t size)
{
    CG_PUSH(writer->members,
            {writer->out->length, 0, writer->jumps.count, writer->labelled ? UINT64_MAX : size});
}

/* The canonical order of two members of one size, as strcmp gives it. */
static inline int cg_compare_terms(const char *a, size_t a_length, const char *b, size_t b_length)
{
    const size_t shorter = CG_MIN(a_length, b_length);
    const int order =
        shorter > 0 && *a != *b ? (unsigned char)*a - (unsigned char)*b : memcmp(a, b, shorter);
    return order ? order : (a_length > b_length) - (a_length < b_length);
}

/* Closes the innermost set or cycle, and puts its members in canonical order. */
void cg_writer_close_unordered(cg_writer *writer, cg_symmetry symmetry);

/* The rest is for unlabelled structures. Call it between two members of the innermost open set or
 * cycle. */

/* Repeats the members from `first` on, so that they stand `times` times in all. `first` is an
 * earlier value of members.count. */
void cg_writer_repeat(cg_writer *writer, size_t first, uint64_t times);
/* Whether the last member equals an earlier one. */
bool cg_writer_last_is_repeated(cg_writer *writer);
void cg_writer_drop_last(cg_writer *writer);

#endif
