#include "term/writer.h"

#include "combinat/rotation.h"

enum {
    /* Up to this many bytes, moving members is cheaper than jumping between them. Only longer
     * texts hold jumps. */
    MOVED_BYTES = 1024,
    INSERTION_SORTED = 12
};

static const size_t RESOLVED = SIZE_MAX; /* the `from` of a jump that has been carried out */

void cg_writer_clear(cg_writer *writer)
{
    free(writer->members.items);
    free(writer->opened.items);
    free(writer->sorting.items);
    free(writer->jumps.items);
    free(writer->sorted_jumps.items);
    cg_text_clear(&writer->scratch);
    *writer = (cg_writer){0};
}

void cg_writer_begin(cg_writer *writer, cg_text *out, bool labelled)
{
    writer->out = out;
    writer->start = out->length;
    writer->labelled = labelled;
    writer->members.count = writer->opened.count = writer->jumps.count = 0;
    cg_writer_member(writer, 0);
}

static int compare_jumps(const void *first, const void *second)
{
    const cg_jump *a = first, *b = second;
    return (a->from > b->from) - (a->from < b->from);
}

static const cg_jump *jump_after(const cg_writer *writer, size_t position)
{
    size_t low = 0, high = writer->sorted_jumps.count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (writer->sorted_jumps.items[middle].from > position)
            high = middle;
        else
            low = middle + 1;
    }
    return low < writer->sorted_jumps.count ? &writer->sorted_jumps.items[low] : NULL;
}

/* Rewrites a member's bytes in the order that its jumps give. Those are adjacent in writer->jumps.
 */
static void resolve(cg_writer *writer, const cg_member *member)
{
    if (member->end - member->start <= MOVED_BYTES)
        return;
    writer->sorted_jumps.count = 0;
    for (size_t i = member->first_jump; i < writer->jumps.count; i++) {
        cg_jump *jump = &writer->jumps.items[i];
        if (jump->to >= member->end)
            break;
        if (jump->from != RESOLVED)
            CG_PUSH(writer->sorted_jumps, *jump);
        jump->from = RESOLVED;
    }
    if (writer->sorted_jumps.count == 0)
        return;
    qsort(writer->sorted_jumps.items, writer->sorted_jumps.count, sizeof(cg_jump), compare_jumps);
    char *text = writer->out->data;
    writer->scratch.length = 0;
    size_t position = member->start;
    for (const cg_jump *jump = jump_after(writer, position); jump;
         jump = jump_after(writer, position)) {
        cg_text_append(&writer->scratch, text + position, jump->from - position);
        position = jump->to;
    }
    memcpy(text + member->start, writer->scratch.data, writer->scratch.length);
}

void cg_writer_end(cg_writer *writer)
{
    resolve(writer, &(cg_member){.start = writer->start, .end = writer->out->length});
    writer->out->length--;
}

/* Texts are compared only when sizes tie. Their parent is then at least twice as large, so each
 * byte is resolved O(log n) times. */
static int compare_texts(cg_writer *writer, const cg_member *a, const cg_member *b)
{
    resolve(writer, a);
    resolve(writer, b);
    const char *text = writer->out->data;
    return cg_compare_terms(text + a->start, a->end - a->start - 1, text + b->start,
                            b->end - b->start - 1);
}

static inline int compare(cg_writer *writer, const cg_member *a, const cg_member *b)
{
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return compare_texts(writer, a, b);
}

/* Merge sort. The recursion is O(log count) deep. */
static void sort(cg_writer *writer, cg_member *members, size_t count)
{
    if (count <= INSERTION_SORTED) {
        for (size_t i = 1; i < count; i++) {
            const cg_member moved = members[i];
            size_t hole = i;
            for (; hole > 0 && compare(writer, &members[hole - 1], &moved) > 0; hole--)
                members[hole] = members[hole - 1];
            members[hole] = moved;
        }
        return;
    }
    const size_t half = count / 2;
    sort(writer, members, half);
    sort(writer, members + half, count - half);
    CG_RESERVE(writer->sorting, half);
    const cg_member *left = memcpy(writer->sorting.items, members, half * sizeof *members);
    for (size_t i = 0, j = half, out = 0; i < half; out++)
        members[out] =
            j < count && compare(writer, &members[j], &left[i]) < 0 ? members[j++] : left[i++];
}

typedef struct {
    cg_writer *writer;
    const cg_member *members;
} cycle;

static int compare_positions(void *word, size_t first, size_t second)
{
    const cycle *c = word;
    return compare(c->writer, &c->members[first], &c->members[second]);
}

static void rotate(cg_writer *writer, cg_member *members, size_t count)
{
    size_t by = writer->labelled
                    ? 0
                    : cg_least_rotation(&(cycle){writer, members}, count, compare_positions);
    for (size_t i = 1; writer->labelled && i < count; i++)
        by = members[i].key < members[by].key ? i : by;
    if (by == 0)
        return;
    CG_RESERVE(writer->sorting, by);
    memcpy(writer->sorting.items, members, by * sizeof *members);
    memmove(members, members + by, (count - by) * sizeof *members);
    memcpy(members + count - by, writer->sorting.items, by * sizeof *members);
}

static void set_ends(cg_writer *writer, size_t first)
{
    size_t end = writer->out->length;
    for (size_t i = writer->members.count; i > first; i--) {
        writer->members.items[i - 1].end = end;
        end = writer->members.items[i - 1].start;
    }
}

/* Puts the text from `start` on into the order of `members`, by moves or by jumps, and closes the
 * bracket. */
static void arrange(cg_writer *writer, const cg_member *members, size_t count, size_t start)
{
    for (; count > 0 && members->start == start; members++, count--)
        start = members->end;
    char *text = writer->out->data;
    const size_t end = writer->out->length;
    if (end - start <= MOVED_BYTES) {
        char moved[MOVED_BYTES];
        memcpy(moved, text + start, end - start);
        for (size_t i = 0, at = start; i < count; at += members[i].end - members[i].start, i++)
            memcpy(text + at, moved + (members[i].start - start),
                   members[i].end - members[i].start);
        cg_writer_close(writer);
        return;
    }
    CG_PUSH(writer->jumps, {members[count - 1].end, end});
    for (size_t i = 0; i < count; i++)
        if (i == 0 || members[i - 1].end != members[i].start)
            CG_PUSH(writer->jumps, {i ? members[i - 1].end : start, members[i].start});
    text[members[count - 1].end - 1] = ')';
    cg_text_char(writer->out, ',');
}

void cg_writer_close_unordered(cg_writer *writer, cg_symmetry symmetry)
{
    const size_t first = writer->opened.items[--writer->opened.count];
    const size_t count = writer->members.count - first;
    cg_member *members = writer->members.items + first;
    if (count <= 1) {
        cg_writer_close(writer);
    } else {
        const size_t start = members->start;
        set_ends(writer, first);
        if (symmetry == CG_SYMMETRY_CYCLIC)
            rotate(writer, members, count);
        else
            sort(writer, members, count);
        arrange(writer, members, count, start);
    }
    if (writer->labelled && count > 0)
        members[-1].key = CG_MIN(members[-1].key, members->key);
    writer->members.count = first;
}

void cg_writer_repeat(cg_writer *writer, size_t first, uint64_t times)
{
    const size_t end = writer->members.count;
    set_ends(writer, first);
    for (size_t i = first; i < end; i++)
        resolve(writer, &writer->members.items[i]);
    for (uint64_t copy = 1; copy < times; copy++) {
        for (size_t i = first; i < end; i++) {
            const cg_member member = writer->members.items[i];
            cg_text_reserve(writer->out, member.end - member.start);
            cg_writer_member(writer, member.key);
            cg_text_append(writer->out, writer->out->data + member.start,
                           member.end - member.start);
        }
    }
}

bool cg_writer_last_is_repeated(cg_writer *writer)
{
    const size_t first = writer->opened.items[writer->opened.count - 1];
    const cg_member *last = &writer->members.items[writer->members.count - 1];
    set_ends(writer, first);
    for (const cg_member *member = &writer->members.items[first]; member < last; member++)
        if (compare(writer, member, last) == 0)
            return true;
    return false;
}

void cg_writer_drop_last(cg_writer *writer)
{
    const cg_member *last = &writer->members.items[--writer->members.count];
    writer->out->length = last->start;
    writer->jumps.count = last->first_jump;
}
