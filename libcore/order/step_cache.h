/* The small-size cache. For a small place whose count fits in a word, it keeps the step and the
 * ways, so that ranking and unranking need no big integers there. It only saves time: callers must
 * handle any place that is not cached. Each thread keeps its own. */
#ifndef CG_ORDER_STEP_CACHE_H
#define CG_ORDER_STEP_CACHE_H

#include "order/place.h"

typedef struct cg_cached_step cg_cached_step;

typedef struct {
    uint64_t start; /* the structures of the earlier ways */
    cg_cached_step *major, *minor;
} cg_cached_way;

/* Where the text of a structure is kept; `length` is 0 until it is. */
typedef struct {
    uint32_t start, length;
} cg_kept_text;

typedef enum {
    CG_CACHED_NEW,     /* only `place`, `count` and `step` are known */
    CG_CACHED_READY,   /* `inner` or `ways` is known too */
    CG_CACHED_UNUSABLE /* the step needs big integers, or memory has run short */
} cg_cached_state;

struct cg_cached_step {
    cg_kept_text *texts;      /* for the unranker: NULL, or one for each rank */
    struct cg_listed *listed; /* for the lister: NULL, or what it knows of the place */
    uint64_t count;
    cg_cached_step *inner;
    cg_cached_way *ways;
    uint32_t *first_way; /* of a product or a set, by the size of the left part */
    uint32_t way_count;
    cg_cached_state state;
    bool anchored;
    cg_order_step step; /* never CG_PLACE_PASS */
    cg_place place;
};

typedef struct {
    const cg_order_tables *tables;
    uint32_t greatest_size;
    cg_cached_step ***of_node; /* by node and size */
    cg_map set_places;
    CG_ARRAY(cg_cached_step *) of_set;
    CG_ARRAY(void *) owned;
    size_t bytes;
    cg_ways ways;
    mpz_t scratch;
} cg_step_cache;

void cg_step_cache_init(cg_step_cache *cache, const cg_order_tables *tables);
void cg_step_cache_clear(cg_step_cache *cache);

/* Zeroed memory that lasts as long as the cache. */
void *cg_step_cache_alloc(cg_step_cache *cache, size_t count, size_t item_size);
/* Whether the cache has used up its budget of memory. */
bool cg_step_cache_is_full(const cg_step_cache *cache);

/* The cached step of a place that has structures, after any CG_PLACE_PASS. NULL if the place is too
 * large or the cache is full. */
cg_cached_step *cg_step_cache_get(cg_step_cache *cache, const cg_place *place);

static inline cg_cached_step *cg_step_cache_get_node(cg_step_cache *cache, uint32_t node,
                                                     uint32_t size)
{
    if (size > cache->greatest_size)
        return NULL;
    cg_cached_step **by_size = cache->of_node[node];
    if (by_size && by_size[size])
        return by_size[size];
    const cg_place place = cg_node_place(node, size);
    return cg_step_cache_get(cache, &place);
}

void cg_step_cache_expand(cg_step_cache *cache, cg_cached_step *cached);

/* Expands the step if it is new. Returns whether `inner` or `ways` may be used. */
static inline bool cg_step_cache_prepare(cg_step_cache *cache, cg_cached_step *cached)
{
    if (cached->state == CG_CACHED_NEW)
        cg_step_cache_expand(cache, cached);
    return cached->state == CG_CACHED_READY;
}

/* The way of a prepared CG_PLACE_SPLIT in which a rank lies. */
static inline const cg_cached_way *cg_way_of_rank(const cg_cached_step *cached, uint64_t rank)
{
    const cg_cached_way *way = cached->ways;
    for (uint32_t width = cached->way_count; width > 1; width -= width / 2)
        way += way[width / 2].start <= rank ? width / 2 : 0;
    return way;
}

#endif
