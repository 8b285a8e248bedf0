#include "subset/disjoint.h"

uint32_t cg_leader_of(uint32_t *leader, uint32_t vertex)
{
    while (leader[vertex] != CG_NONE) {
        const uint32_t next = leader[vertex];
        if (leader[next] != CG_NONE)
            leader[vertex] = leader[next];
        vertex = leader[vertex];
    }
    return vertex;
}

bool cg_join(uint32_t *leader, uint32_t a, uint32_t b)
{
    a = cg_leader_of(leader, a);
    b = cg_leader_of(leader, b);
    if (a != b)
        leader[a] = b;
    return a != b;
}
