#include "base/map.h"

#include "base/text.h"
#include "base/word.h"

static uint64_t mix(uint64_t word)
{
    const cg_u128 product = (cg_u128)word * UINT64_C(0x9E3779B97F4A7C15);
    return (uint64_t)product ^ (uint64_t)(product >> 64);
}

uint64_t cg_hash(const void *bytes, size_t length)
{
    const unsigned char *byte = bytes;
    uint64_t hash = mix(length + 1);
    uint64_t word = 0;
    for (; length >= sizeof word; length -= sizeof word, byte += sizeof word) {
        memcpy(&word, byte, sizeof word);
        hash = mix(hash ^ word);
    }
    for (word = 0; length > 0; length--)
        word = word << 8 | *byte++;
    return mix(mix(hash ^ word));
}

void cg_map_clear(cg_map *map)
{
    free(map->slots);
    free(map->ends.items);
    cg_text_clear(&map->keys);
    *map = (cg_map){0};
}

static cg_map_slot *slot_of(const cg_map *map, const void *key, size_t length, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        cg_map_slot *slot = &map->slots[i & (map->slot_count - 1)];
        const uint32_t id = slot->id_plus_one - 1;
        if (id == CG_NONE || (slot->hash == hash && cg_map_key_length(map, id) == length &&
                              (length == 0 || memcmp(cg_map_key(map, id), key, length) == 0)))
            return slot;
    }
}

static void double_slots(cg_map *map)
{
    const size_t count = map->slot_count ? 2 * map->slot_count : 16;
    cg_map_slot *slots = cg_alloc(count, sizeof *slots);
    for (size_t old = 0; old < map->slot_count; old++) {
        if (map->slots[old].id_plus_one == 0)
            continue;
        size_t i = map->slots[old].hash;
        while (slots[i & (count - 1)].id_plus_one)
            i++;
        slots[i & (count - 1)] = map->slots[old];
    }
    free(map->slots);
    map->slots = slots;
    map->slot_count = count;
}

uint32_t cg_map_find(const cg_map *map, const void *key, size_t length)
{
    if (map->slot_count == 0)
        return CG_NONE;
    return slot_of(map, key, length, (uint32_t)cg_hash(key, length))->id_plus_one - 1;
}

uint32_t cg_map_add(cg_map *map, const void *key, size_t length)
{
    if (2 * map->ends.count >= map->slot_count)
        double_slots(map);
    const uint32_t hash = (uint32_t)cg_hash(key, length);
    cg_map_slot *slot = slot_of(map, key, length, hash);
    if (slot->id_plus_one == 0) {
        cg_text_append(&map->keys, key, length);
        cg_text_char(&map->keys, '\0');
        CG_PUSH(map->ends, map->keys.length);
        *slot = (cg_map_slot){hash, cg_map_count(map)};
    }
    return slot->id_plus_one - 1;
}
