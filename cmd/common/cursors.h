/* A cursor for each thread of a stream over a family. */
#ifndef CG_COMMON_CURSORS_H
#define CG_COMMON_CURSORS_H

#include "common/stream.h"

typedef struct {
    const stream_family *job;
} cursor_source;

/* Each state is a cg_cursor, which the job visits before it is freed. */
stream_state cursor_state(cursor_source *source);

#endif
