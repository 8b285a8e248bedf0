/* Disjoint sets of vertices. `leader` starts as all CG_NONE. */
#ifndef CG_SUBSET_DISJOINT_H
#define CG_SUBSET_DISJOINT_H

#include "base/map.h"

/* The leader of a vertex's set. */
uint32_t cg_leader_of(uint32_t *leader, uint32_t vertex);

/* Puts the set of `a` under the leader of `b`. False if they were one already. */
bool cg_join(uint32_t *leader, uint32_t a, uint32_t b);

#endif
