#include "base/arena.h"

enum { CHUNK_BYTES = 1 << 21 };

void cg_arena_clear(cg_arena *arena)
{
    for (size_t i = 0; i < arena->chunks.count; i++)
        free(arena->chunks.items[i]);
    free(arena->chunks.items);
    *arena = (cg_arena){0};
}

void cg_arena_reset(cg_arena *arena)
{
    arena->next = arena->end = NULL;
    arena->chunks_used = 0;
}

size_t cg_arena_used(const cg_arena *arena)
{
    return arena->chunks_used * CHUNK_BYTES - ((uintptr_t)arena->end - (uintptr_t)arena->next);
}

char *cg_arena_next_chunk(cg_arena *arena, size_t bytes)
{
    if (bytes >= CHUNK_BYTES || arena->chunks_used * CHUNK_BYTES >= arena->budget)
        return NULL;
    if (arena->chunks_used == arena->chunks.count)
        CG_PUSH(arena->chunks, cg_alloc(CHUNK_BYTES + CG_ARENA_PADDING, 1));
    arena->next = arena->chunks.items[arena->chunks_used++];
    arena->end = arena->next + CHUNK_BYTES;
    return arena->next;
}
