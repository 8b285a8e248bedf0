/* A priority queue, least key first. */
#ifndef CG_BASE_HEAP_H
#define CG_BASE_HEAP_H

#include "base/memory.h"

typedef struct {
    int64_t key;
    uint32_t value;
} cg_heap_entry;

/* Start from {0}; release with free(heap.items). */
typedef CG_ARRAY(cg_heap_entry) cg_heap;

void cg_heap_push(cg_heap *heap, int64_t key, uint32_t value);

/* The heap must not be empty. */
cg_heap_entry cg_heap_pop(cg_heap *heap);

#endif
