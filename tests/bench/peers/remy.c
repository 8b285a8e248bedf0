/* Usage: remy LEAVES COUNT. Prints random binary trees as cg-random does, by Remy's algorithm. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t state = 1;

/* splitmix64, scaled without rejection: the peer may be a little biased, and so a little faster. */
static uint32_t below(uint32_t bound)
{
    uint64_t z = state += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return (uint32_t)((z >> 32) * bound >> 32);
}

/* Leaves are even and inner nodes odd; the children of k are links[k] and links[k + 1]. */
static void grow(uint32_t *links, uint32_t leaves)
{
    links[0] = 0;
    for (uint32_t n = 1; n < leaves; n++) {
        const uint32_t x = below(4 * n - 2), side = x & 1, place = x >> 1;
        links[2 * n - side] = 2 * n;
        links[2 * n - 1 + side] = links[place];
        links[place] = 2 * n - 1;
    }
}

static char *print(char *out, const uint32_t *links, uint32_t *stack)
{
    size_t depth = 0;
    for (uint32_t node = links[0];;) {
        for (; node & 1; node = links[node]) {
            memcpy(out, "Prod(", 5);
            out += 5;
            stack[depth++] = links[node + 1];
        }
        *out++ = 'Z';
        for (; depth > 0 && stack[depth - 1] == UINT32_MAX; depth--)
            *out++ = ')';
        *out++ = depth ? ',' : '\n';
        if (depth == 0)
            return out;
        node = stack[depth - 1];
        stack[depth - 1] = UINT32_MAX;
    }
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    const uint32_t leaves = (uint32_t)strtoul(argv[1], NULL, 10);
    uint32_t *links = malloc(3 * sizeof *links * leaves);
    char *text = malloc(65536 + (size_t)8 * leaves), *end = text;
    for (unsigned long count = strtoul(argv[2], NULL, 10); count-- > 0;) {
        grow(links, leaves);
        end = print(end, links, links + 2 * leaves);
        if (end - text >= 65536 || count == 0) {
            fwrite(text, 1, (size_t)(end - text), stdout);
            end = text;
        }
    }
    return 0;
}
