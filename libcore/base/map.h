/* Numbers byte strings 0, 1, 2, ... in order of first appearance: names, memo keys, sets. */
#ifndef CG_BASE_MAP_H
#define CG_BASE_MAP_H

#include "base/memory.h"

#define CG_NONE UINT32_MAX

typedef struct {
    uint32_t hash;
    uint32_t id_plus_one;
} cg_map_slot;

/* Start from {0}. Holds fewer than 2^31 keys. */
typedef struct {
    cg_map_slot *slots;
    size_t slot_count;
    CG_ARRAY(size_t) ends; /* of each key in `keys`, after its NUL */
    cg_text keys;
} cg_map;

void cg_map_clear(cg_map *map);

/* The key's number, or CG_NONE. */
uint32_t cg_map_find(const cg_map *map, const void *key, size_t length);

/* The key's number; a new key gets the old cg_map_count. */
uint32_t cg_map_add(cg_map *map, const void *key, size_t length);

static inline uint32_t cg_map_count(const cg_map *map)
{
    return (uint32_t)map->ends.count;
}

/* Ends with a NUL, is not aligned, and is valid until the next cg_map_add. */
static inline const char *cg_map_key(const cg_map *map, uint32_t id)
{
    return map->keys.data + (id ? map->ends.items[id - 1] : 0);
}

static inline size_t cg_map_key_length(const cg_map *map, uint32_t id)
{
    return map->ends.items[id] - (id ? map->ends.items[id - 1] : 0) - 1;
}

uint64_t cg_hash(const void *bytes, size_t length);

#endif
