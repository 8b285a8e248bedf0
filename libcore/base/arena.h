/* Memory that is taken in small amounts and given back all at once. */
#ifndef CG_BASE_ARENA_H
#define CG_BASE_ARENA_H

#include "base/memory.h"

/* So many bytes may be read or written past what was asked for. */
enum { CG_ARENA_PADDING = 32 };

/* Start from {0}, and set the budget. */
typedef struct {
    char *next, *end;
    size_t budget; /* in bytes */
    CG_ARRAY(char *) chunks;
    size_t chunks_used;
} cg_arena;

void cg_arena_clear(cg_arena *arena);
/* Gives back all that was taken, and keeps the memory. */
void cg_arena_reset(cg_arena *arena);
size_t cg_arena_used(const cg_arena *arena);

char *cg_arena_next_chunk(cg_arena *arena, size_t bytes);

/* Where up to so many bytes may be written; moving `next` past them takes them. NULL if they exceed
 * a chunk or the budget. */
static inline char *cg_arena_room(cg_arena *arena, size_t bytes)
{
    return bytes < (uintptr_t)arena->end - (uintptr_t)arena->next
               ? arena->next
               : cg_arena_next_chunk(arena, bytes);
}

/* Takes so many bytes, aligned for pointers and not zeroed. NULL as above. */
static inline void *cg_arena_take(cg_arena *arena, size_t bytes)
{
    char *at = cg_arena_room(arena, bytes + sizeof(void *));
    if (!at)
        return NULL;
    at += -(uintptr_t)at % sizeof(void *);
    arena->next = at + bytes;
    return at;
}

#endif
