#include "order/collection.h"

mpz_t *cg_pool_reserve(cg_integer_pool *pool, size_t count)
{
    if (count > pool->capacity) {
        size_t ready = pool->capacity;
        pool->items = cg_grow(pool->items, &pool->capacity, count, sizeof(mpz_t));
        while (ready < pool->capacity)
            mpz_init(pool->items[ready++]);
    }
    return pool->items;
}

void cg_pool_clear(cg_integer_pool *pool)
{
    for (size_t i = 0; i < pool->capacity; i++)
        mpz_clear(pool->items[i]);
    free(pool->items);
    *pool = (cg_integer_pool){0};
}
