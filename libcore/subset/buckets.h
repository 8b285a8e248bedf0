/* Indices grouped by a key, in linear time: the arcs out of each vertex, and the like. */
#ifndef CG_SUBSET_BUCKETS_H
#define CG_SUBSET_BUCKETS_H

#include "base/map.h"

/* Those with key v are items[start[v] .. start[v + 1]), in increasing order. */
typedef struct {
    uint32_t *start;
    uint32_t *items;
} cg_buckets;

/* Groups the indices first, first + step, ... below `end` by keys[index], which is below
 * `key_count`, or CG_NONE to leave that index out. */
cg_buckets cg_buckets_new(size_t key_count, const uint32_t *keys, size_t first, size_t step,
                          size_t end);
void cg_buckets_clear(cg_buckets *buckets);

static inline uint32_t cg_bucket_size(const cg_buckets *buckets, uint32_t key)
{
    return buckets->start[key + 1] - buckets->start[key];
}

/* An array of CG_NONE. */
uint32_t *cg_nones_new(size_t count);

/* Disjoint sets: `leader` starts as cg_nones_new. Returns the leader of a vertex's set. */
uint32_t cg_leader_of(uint32_t *leader, uint32_t vertex);

/* Puts the set of `a` under the leader of `b`. False if they were one already. */
bool cg_join(uint32_t *leader, uint32_t a, uint32_t b);

#endif
