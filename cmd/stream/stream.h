/* The stream drivers: they make records on several threads and write them in order, so the output
 * never depends on -j. Each reads its options from `settings`. On an error a driver writes the
 * records before it, prints the message and ends the tool with status 1. */
#ifndef CG_STREAM_STREAM_H
#define CG_STREAM_STREAM_H

#include "cg.h"

#define STREAM_RANK_COLUMN "rank"
#define STREAM_STRUCTURE_COLUMN "structure"

/* What each thread works with. Calls to `start` and `finish` never overlap. If `start` is NULL the
 * state is the context itself; `finish` may be NULL. */
typedef struct {
    void *context;
    void *(*start)(void *context);
    void (*finish)(void *context, void *state);
} stream_state;

/* Turns one line into one record. Neither has a line end, though a record may hold some. What
 * `apply` appended before an error is dropped. An error may give a column in the line. */
typedef struct {
    stream_state state;
    cg_status (*apply)(cg_text *out, void *state, const char *line, size_t length, cg_error *error);
    bool is_viewer; /* its state is a cg_viewer, which a family can feed directly */
} stream_mapper;

/* ---- Over a family ---- */

/* Gets each sample in order, on one thread at a time, with its number among those that all shards
 * print, from 0. */
typedef struct {
    void (*write)(void *context, uint64_t number, const char *record, size_t length);
    void *context;
} stream_writer;

/* Only the family is needed. */
typedef struct {
    cg_family *family;
    const stream_mapper *transform; /* applied to each member that is printed: -f FORMAT */
    const char *header;             /* column names, for --header */
    const char *member_column;      /* the header above members that are read, if not the usual */
    bool blank_is_member;           /* a blank input line is a member, and is not passed over */
    const stream_writer *writer;    /* if not NULL, stream_sample leaves the printing to it */
    bool holds_ends;                /* a member may hold a line feed or NUL; not with a transform */
    bool system_random;             /* samples take their bits from the system, with no seed */
} stream_family;

/* Prints the members of the ranks of -r, or else all; cut down by --shard. A rank out of range is
 * an error before anything is printed. */
void stream_list(const stream_family *job);

/* Prints the samples that -m, -s, --shard and --distinct ask for. Sample i is drawn from
 * cg_rng_init(seed, i); --distinct passes over those that repeat an earlier one. */
void stream_sample(const stream_family *job);

typedef enum { STREAM_UNRANK, STREAM_RANK, STREAM_NEXT, STREAM_PREVIOUS } stream_verb;

/* stream_filter with that operation of the family. STREAM_RANK ignores the transform and the
 * header. */
int stream_answer(const stream_family *job, stream_verb verb, const char *path);

/* Reads a rank as a line of input has it: perhaps in quotes. */
cg_status stream_parse_rank(mpz_t rank, const char *text, size_t length, cg_error *error);

/* ---- Over a tool's own records ---- */

typedef struct {
    stream_mapper mapper;
    const stream_mapper *transform; /* applied to each answer; may be NULL */
    const char *header;             /* may be NULL */
    const char *columns;            /* of a header in the input, in lower case */
    bool takes_any_word;            /* the mapper cannot tell a heading from a record */
    bool blank_is_record;           /* else blank lines are passed over */
} stream_filter_job;

/* Answers each line of a file (`-` is standard input) without waiting for the next. Returns
 * STATUS_DONE, or STATUS_FAILED if --keep-going went past a bad line: hand it to tool_finish. */
int stream_filter(const stream_filter_job *job, const char *path);

typedef struct {
    stream_state state;
    /* Appends the records numbered first, first + 1, ..., each with a line end. */
    cg_status (*produce)(cg_text *out, void *state, const mpz_t first, uint64_t count,
                         cg_error *error);
    const stream_mapper *transform; /* applied to each line; may be NULL */
    const char *header;             /* may be NULL */
    bool holds_ends;                /* as in stream_family */
    /* May be NULL. Takes the place of `produce` and of a transform that is a viewer, with the
     * contract of cg_list_view. */
    cg_status (*show)(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                      const mpz_t first, uint64_t count, cg_error *error);
} stream_producer;

/* Prints the records numbered from `first` up to but not including `end`, cut down by --shard. */
void stream_produce(const stream_producer *job, const mpz_t first, const mpz_t end);

#endif
