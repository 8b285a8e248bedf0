/* Recipes: for small places, the steps worked out once and for all in machine words. They only save
 * time, so a place may always have none. Each thread keeps its own. */
#ifndef CG_ORDER_RECIPE_H
#define CG_ORDER_RECIPE_H

#include "order/place.h"

typedef struct cg_recipe cg_recipe;

typedef struct {
    uint64_t start; /* the structures of the earlier ways */
    cg_recipe *major, *minor;
} cg_recipe_way;

/* Where the text of a structure is kept; `length` is 0 until it is. */
typedef struct {
    uint32_t start, length;
} cg_piece;

typedef enum {
    CG_RECIPE_NEW,   /* only `place`, `count` and `step` are known */
    CG_RECIPE_READY, /* and `inner` or `ways` */
    CG_RECIPE_NONE   /* the step needs big integers, or memory has run short */
} cg_recipe_state;

struct cg_recipe {
    cg_piece *pieces; /* for the unranker: NULL, or one for each rank */
    uint64_t count;
    cg_recipe *inner;
    cg_recipe_way *ways;
    uint32_t *first_way; /* of a product or a set, by the size of the left part */
    uint32_t way_count;
    cg_recipe_state state;
    bool anchored;
    cg_order_step step; /* never CG_PLACE_PASS */
    cg_place place;
};

typedef struct {
    const cg_order_tables *tables;
    uint32_t greatest_size;
    cg_recipe ***of_node; /* by node and size */
    cg_map set_places;
    CG_ARRAY(cg_recipe *) of_set;
    CG_ARRAY(void *) owned;
    size_t bytes;
    cg_ways ways;
    mpz_t scratch;
} cg_recipes;

void cg_recipes_init(cg_recipes *recipes, const cg_order_tables *tables);
void cg_recipes_clear(cg_recipes *recipes);

/* Zeroed memory that lasts as long as the recipes. */
void *cg_recipes_alloc(cg_recipes *recipes, size_t count, size_t item_size);
/* Whether they hold as much memory as they should. */
bool cg_recipes_are_full(const cg_recipes *recipes);

/* The recipe of a place that has structures, or of the one that it passes on to; or NULL. */
cg_recipe *cg_recipe_make(cg_recipes *recipes, const cg_place *place);

static inline cg_recipe *cg_recipe_of_node(cg_recipes *recipes, uint32_t node, uint32_t size)
{
    if (size > recipes->greatest_size)
        return NULL;
    cg_recipe **by_size = recipes->of_node[node];
    if (by_size && by_size[size])
        return by_size[size];
    const cg_place place = cg_node_place(node, size);
    return cg_recipe_make(recipes, &place);
}

void cg_recipe_expand(cg_recipes *recipes, cg_recipe *recipe);

static inline bool cg_recipe_is_ready(cg_recipes *recipes, cg_recipe *recipe)
{
    if (recipe->state == CG_RECIPE_NEW)
        cg_recipe_expand(recipes, recipe);
    return recipe->state == CG_RECIPE_READY;
}

#endif
