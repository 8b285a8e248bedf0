#include "count/decimal.h"

#include "base/text.h"
#include "base/threads.h"

enum { PIECE_LIMBS = 1 << 13, PIECES = 64 };

typedef struct {
    const cg_row_format *format;
    const cg_exact_table *table;
    uint32_t node;
    int64_t greatest;
    int64_t starts[PIECES + 1];
    cg_text pieces[PIECES];
} printing;

static void print_piece(void *context, size_t piece, uint32_t thread)
{
    (void)thread;
    printing *p = context;
    cg_text text = p->pieces[piece]; /* a copy, as its neighbours are other threads' */
    text.length = 0;
    for (int64_t size = p->starts[piece]; size < p->starts[piece + 1]; size++) {
        cg_text_puts(&text, p->format->prefix);
        if (p->format->with_size) {
            cg_text_u64(&text, (uint64_t)size);
            cg_text_char(&text, '\t');
        }
        cg_text_fraction(&text, cg_exact_weight(p->table, p->node, size));
        cg_text_char(&text, (char)(size == p->greatest ? '\n' : p->format->separator));
    }
    p->pieces[piece] = text;
}

void cg_print_counts(const cg_row_format *format, const cg_exact_table *table, uint32_t node,
                     int64_t least, int64_t greatest, uint32_t threads)
{
    printing p = {.format = format, .table = table, .node = node, .greatest = greatest};
    for (int64_t size = least; size <= greatest;) {
        size_t count = 0;
        for (p.starts[0] = size; count < PIECES && size <= greatest; p.starts[++count] = size)
            for (size_t limbs = 0; limbs < PIECE_LIMBS && size <= greatest; size++)
                limbs += 1 + mpz_size(cg_exact_count(table, node, size));
        cg_parallel_for(count, threads, print_piece, &p);
        for (size_t i = 0; i < count; i++)
            format->write(format->context, p.pieces[i].data, p.pieces[i].length);
    }
    for (size_t i = 0; i < PIECES; i++)
        cg_text_clear(&p.pieces[i]);
}
