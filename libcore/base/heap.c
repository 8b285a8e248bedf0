#include "base/heap.h"

void cg_heap_push(cg_heap *heap, int64_t key, uint32_t value)
{
    CG_RESERVE(*heap, heap->count + 1);
    size_t hole = heap->count++;
    for (; hole > 0 && heap->items[(hole - 1) / 2].key > key; hole = (hole - 1) / 2)
        heap->items[hole] = heap->items[(hole - 1) / 2];
    heap->items[hole] = (cg_heap_entry){key, value};
}

cg_heap_entry cg_heap_pop(cg_heap *heap)
{
    const cg_heap_entry least = heap->items[0];
    const cg_heap_entry moved = heap->items[--heap->count];
    size_t hole = 0;
    for (size_t child = 1; child < heap->count; child = 2 * hole + 1) {
        if (child + 1 < heap->count && heap->items[child + 1].key < heap->items[child].key)
            child++;
        if (heap->items[child].key >= moved.key)
            break;
        heap->items[hole] = heap->items[child];
        hole = child;
    }
    heap->items[hole] = moved;
    return least;
}
