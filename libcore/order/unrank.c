#include "order/unrank.h"

#include "combinat/labels.h"
#include "order/member_ranks.h"
#include "order/padded_order.h"
#include "order/step_cache.h"
#include "spec/characters.h"
#include "term/writer.h"

enum {
    /* Short texts are kept for places with few structures. The writer leaves no jump in a text this
     * short, so it can be copied as soon as it is closed. */
    MOST_KEPT_STRUCTURES = 1 << 14,
    LONGEST_KEPT_TEXT = 1024,
    MOST_KEPT_BYTES = 8 << 20,
    CHUNK = 32 /* kept texts are copied in whole chunks */
};

typedef enum { DO_CACHED, DO_PLACE, DO_CLOSE, DO_CLOSE_UNORDERED, DO_KEEP } action;

typedef struct {
    cg_cached_step *cached;
    uint64_t rank;
    union {
        uint32_t labels;      /* where the labels of this part start; they increase */
        cg_symmetry symmetry; /* for DO_CLOSE_UNORDERED */
    };
    action action;
} task;

typedef struct {
    cg_cached_step *cached;
    size_t start; /* in the output */
} keeping;

struct cg_unranker {
    const cg_order_tables *tables;
    const cg_grammar *grammar;
    bool labelled;
    uint32_t shift; /* as in the tables */
    cg_writer writer;
    CG_ARRAY(task) tasks;      /* the last is next */
    CG_ARRAY(cg_place) places; /* of the tasks DO_PLACE, with `place_ranks` */
    cg_integer_pool place_ranks;
    CG_ARRAY(keeping) keeping; /* of the tasks DO_KEEP */
    cg_text kept;
    CG_ARRAY(uint32_t) labels;
    cg_labeller *labeller;
    cg_step_cache cache;
    cg_ways ways;
    cg_member_finder finder;
    mpz_t rank, part; /* of the place at hand, and of one of its parts */
};

cg_unranker *cg_unranker_new(const cg_order_tables *tables)
{
    cg_unranker *u = cg_alloc(1, sizeof *u);
    u->tables = tables;
    u->grammar = tables->grammar;
    u->labelled = u->grammar->spec->labelled;
    u->shift = tables->shift;
    u->labeller = u->labelled ? cg_labeller_new() : NULL;
    cg_step_cache_init(&u->cache, tables);
    cg_ways_init(&u->ways, tables);
    cg_member_finder_init(&u->finder);
    mpz_inits(u->rank, u->part, NULL);
    return u;
}

void cg_unranker_free(cg_unranker *u)
{
    if (!u)
        return;
    cg_writer_clear(&u->writer);
    free(u->tasks.items);
    free(u->places.items);
    cg_integer_pool_clear(&u->place_ranks);
    free(u->keeping.items);
    cg_text_clear(&u->kept);
    free(u->labels.items);
    cg_labeller_free(u->labeller);
    cg_step_cache_clear(&u->cache);
    cg_ways_clear(&u->ways);
    cg_member_finder_clear(&u->finder);
    mpz_clears(u->rank, u->part, NULL);
    free(u);
}

/* ---- Steps that only print ---- */

static inline void end_leaf(cg_unranker *u, uint32_t size, uint32_t labels)
{
    if (u->labelled && size > 0)
        cg_writer_end_labelled(&u->writer, u->labels.items[labels]);
    else
        cg_writer_end_leaf(&u->writer);
}

static inline void write_character(cg_unranker *u, uint32_t node, uint64_t rank, uint32_t labels)
{
    const uint32_t symbol = cg_node_at(u->grammar, node)->symbol;
    cg_append_character(u->writer.out, &u->grammar->spec->symbols.items[symbol], (uint32_t)rank);
    end_leaf(u, 1, labels);
}

static inline void write_leaf(cg_unranker *u, uint32_t symbol, uint32_t size, uint32_t labels)
{
    const cg_map *names = &u->grammar->spec->symbol_names;
    const char *name = cg_map_key(names, symbol);
    cg_text *out = u->writer.out;
    char *at = cg_text_reserve(out, cg_map_key_length(names, symbol));
    while (*name)
        *at++ = *name++;
    out->length = (size_t)(at - out->data);
    end_leaf(u, size, labels);
}

/* Labelled members come in the order of their least labels, so they need no sorting. */
static inline void write_head(cg_unranker *u, const cg_node *head)
{
    const cg_traits *traits = cg_node_traits(u->grammar, head);
    const size_t length = traits->name_length;
    char *at = memcpy(cg_text_reserve(u->writer.out, sizeof traits->name), traits->name,
                      sizeof traits->name);
    at[length] = '(';
    u->writer.out->length += length + 1;
    action closing = DO_CLOSE;
    if (u->tables->unordered[head->item]) {
        cg_writer_open_unordered(&u->writer);
        closing = DO_CLOSE_UNORDERED;
    }
    CG_PUSH(u->tasks, {.symmetry = traits->symmetry, .action = closing});
}

/* Returns whether the step goes on to its inner place. */
static inline bool write_step(cg_unranker *u, cg_order_step_kind kind, const cg_place *place,
                              uint32_t labels)
{
    const cg_node *node = cg_node_at(u->grammar, place->node);
    if (kind == CG_PLACE_HEAD) {
        write_head(u, node);
    } else if (kind == CG_PLACE_MEMBER) {
        cg_writer_member(&u->writer, place->size >> u->shift);
    } else if (kind == CG_PLACE_LEAF) {
        write_leaf(u, node->symbol, place->size >> u->shift, labels);
    } else if (kind == CG_PLACE_PREFIX) {
        cg_text_u64(u->writer.out, (uint64_t)node->split + 1);
        cg_text_char(u->writer.out, ':');
    }
    return kind > CG_PLACE_LEAF;
}

/* ---- Any place, with the rank in u->rank ---- */

static void push_place(cg_unranker *u, const cg_place *place, const mpz_t rank, uint32_t labels)
{
    cg_cached_step *cached = place->multisets
                                 ? cg_step_cache_get(&u->cache, place)
                                 : cg_step_cache_get_node(&u->cache, place->node, place->size);
    if (cached) {
        CG_PUSH(u->tasks, {cached, mpz_get_ui(rank), {labels}, DO_CACHED});
        return;
    }
    CG_PUSH(u->tasks, {.labels = labels, .action = DO_PLACE});
    CG_PUSH(u->places, *place);
    mpz_set(cg_integer_pool_reserve(&u->place_ranks, u->places.count)[u->places.count - 1], rank);
}

static void unrank_split(cg_unranker *u, const cg_place *place, uint32_t labels)
{
    cg_ways *ways = &u->ways;
    cg_ways_start(ways, place);
    while (cg_ways_next(ways) && mpz_cmp(u->rank, ways->count) >= 0)
        mpz_sub(u->rank, u->rank, ways->count);
    const uint32_t atoms = place->size >> u->shift, major_atoms = ways->major.size >> u->shift;
    if (u->labelled && major_atoms > 0 && major_atoms < atoms) {
        mpz_mul(ways->pairs, ways->major_count, ways->minor_count);
        mpz_tdiv_qr(u->part, u->rank, u->rank, ways->pairs);
        cg_labels_choose(u->labels.items + labels + ways->anchored, u->labeller,
                         atoms - ways->anchored, major_atoms - ways->anchored, u->part);
    }
    mpz_tdiv_qr(u->rank, u->part, u->rank, ways->minor_count);
    push_place(u, &ways->minor, u->part, labels + major_atoms);
    push_place(u, &ways->major, u->rank, labels);
}

static void unrank_pointed(cg_unranker *u, const cg_place *inner, uint32_t labels)
{
    mpz_tdiv_qr(u->part, u->rank, u->rank,
                cg_exact_count(u->tables->counts, inner->node, inner->size));
    cg_text_puts(u->writer.out, "Pointed[");
    cg_text_u64(u->writer.out, u->labels.items[labels + mpz_get_ui(u->part)]);
    cg_text_puts(u->writer.out, "](");
    CG_PUSH(u->tasks, {.action = DO_CLOSE});
    push_place(u, inner, u->rank, labels);
}

static void unrank_run(cg_unranker *u, const cg_node *run, uint32_t size, uint32_t labels)
{
    if (mpz_sgn(u->rank) > 0)
        cg_labels_permute(u->labels.items + labels, u->labeller, size, u->rank);
    for (uint32_t i = 0; i < size; i++)
        write_leaf(u, run->symbol, 1, labels + i);
}

static void unrank_group(cg_unranker *u, const cg_order_collection *set, const cg_place *member,
                         uint32_t card)
{
    mpz_t *ranks = cg_group_members(&u->finder, set, member->size, card, u->rank);
    for (uint32_t i = card; i-- > 0;)
        push_place(u, member, ranks[i], 0);
}

static void unrank_padded_set(cg_unranker *u, const cg_node *node, uint32_t size)
{
    const cg_unordered *set = u->tables->unordered[node->item];
    mpz_ptr count = u->ways.count, others = u->ways.pairs; /* free until the next split */
    uint32_t empty = 0;
    cg_place minor = cg_padded_sets(count, others, set, size, node->split, empty);
    while (mpz_cmp(u->rank, count) >= 0) {
        mpz_sub(u->rank, u->rank, count);
        minor = cg_padded_sets(count, others, set, size, node->split, ++empty);
    }
    mpz_tdiv_qr(u->rank, u->part, u->rank, others);
    push_place(u, &minor, u->part, 0);
    const cg_place member = cg_node_place(node->right, 0);
    if (empty > 0)
        unrank_group(u, &set->collection, &member, empty);
}

static void unrank_cycle(cg_unranker *u, const cg_place *place)
{
    cg_order_collection cycles;
    const cg_necklace *word = cg_cycle_members(&cycles, &u->finder, u->tables, place, u->rank);
    for (size_t i = word->letters.count; i-- > 0;) {
        const cg_place member = cg_letter_place(&cycles, &word->letters.items[i]);
        push_place(u, &member, word->ranks.items[i], 0);
    }
}

static void unrank_step(cg_unranker *u, const cg_order_step *step, const cg_place *place,
                        uint32_t labels)
{
    const cg_node *node = cg_node_at(u->grammar, place->node);
    switch (step->kind) {
    case CG_PLACE_SPLIT:
        unrank_split(u, place, labels);
        break;
    case CG_PLACE_POINTED:
        unrank_pointed(u, &step->inner, labels);
        break;
    case CG_PLACE_EXTERNAL:
        cg_external_print(u->writer.out, u->grammar->spec, node->symbol, place->size >> u->shift,
                          u->rank);
        cg_writer_end_leaf(&u->writer);
        break;
    case CG_PLACE_RUN:
        unrank_run(u, node, place->size >> u->shift, labels);
        break;
    case CG_PLACE_GROUP:
        unrank_group(u, place->multisets->collection, &step->inner, place->size / step->inner.size);
        break;
    case CG_PLACE_PADDED_SET:
        unrank_padded_set(u, node, place->size);
        break;
    case CG_PLACE_CHARACTER:
        write_character(u, place->node, mpz_get_ui(u->rank), labels);
        break;
    case CG_PLACE_CYCLE:
        unrank_cycle(u, place);
        break;
    default:
        if (write_step(u, step->kind, place, labels))
            push_place(u, &step->inner, u->rank, labels);
    }
}

static void unrank_last_place(cg_unranker *u, uint32_t labels)
{
    const cg_place place = u->places.items[--u->places.count];
    const cg_order_step step = cg_place_step(u->tables, &place);
    mpz_swap(u->rank, u->place_ranks.items[u->places.count]);
    unrank_step(u, &step, &place, labels);
}

/* ---- Places with a cached step ---- */

static inline bool copy_kept(cg_unranker *u, const cg_cached_step *cached, uint64_t rank)
{
    if (!cached->texts || cached->texts[rank].length == 0)
        return false;
    const cg_kept_text text = cached->texts[rank];
    const char *from = u->kept.data + text.start;
    char *to = cg_text_reserve(u->writer.out, text.length + CHUNK);
    for (size_t done = 0; done < text.length; done += CHUNK)
        memcpy(to + done, from + done, CHUNK);
    u->writer.out->length += text.length;
    return true;
}

/* The writer must see each member of a set or a cycle, so only whole structures and ordered lists
 * are kept. A part is not kept if the enclosing kept part has the same count: its texts would
 * only repeat those. */
static inline bool is_worth_keeping(const cg_unranker *u, const cg_cached_step *cached)
{
    if (cached->count > MOST_KEPT_STRUCTURES || u->labelled || cached->place.multisets)
        return false;
    const cg_order_step_kind kind = cached->step.kind;
    if (kind == CG_PLACE_SPLIT &&
        u->tables->unordered[cg_node_at(u->grammar, cached->place.node)->item])
        return false;
    return kind != CG_PLACE_MEMBER && kind < CG_PLACE_GROUP && kind != CG_PLACE_NOTHING &&
           u->kept.length < MOST_KEPT_BYTES &&
           (u->keeping.count == 0 ||
            u->keeping.items[u->keeping.count - 1].cached->count != cached->count);
}

static void keep(cg_unranker *u, uint64_t rank)
{
    const keeping done = u->keeping.items[--u->keeping.count];
    const size_t length = u->writer.out->length - done.start;
    if (length > LONGEST_KEPT_TEXT || (!done.cached->texts && cg_step_cache_is_full(&u->cache)))
        return;
    if (!done.cached->texts)
        done.cached->texts =
            cg_step_cache_alloc(&u->cache, done.cached->count, sizeof(cg_kept_text));
    done.cached->texts[rank] = (cg_kept_text){(uint32_t)u->kept.length, (uint32_t)length};
    memcpy(cg_text_reserve(&u->kept, length + CHUNK), u->writer.out->data + done.start, length);
    u->kept.length += length;
}

/* Leaves the minor part for later, and returns the task of the major one. */
static inline task split_cached(cg_unranker *u, task whole)
{
    const cg_cached_step *cached = whole.cached;
    const cg_cached_way *way = cg_way_of_rank(cached, whole.rank);
    uint64_t rank = whole.rank - way->start;
    const uint64_t minors = way->minor->count;
    const uint32_t major_size = way->major->place.size >> u->shift;
    if (u->labelled) {
        const uint64_t pairs = way->major->count * minors;
        cg_labels_choose_few(u->labels.items + whole.labels + cached->anchored, u->labeller,
                             (cached->place.size >> u->shift) - cached->anchored,
                             major_size - cached->anchored, rank / pairs);
        rank %= pairs;
    }
    if (way->minor->step.kind != CG_PLACE_NOTHING) {
        CG_PUSH(u->tasks, {way->minor, rank % minors, {whole.labels + major_size}, DO_CACHED});
        rank /= minors;
    }
    return (task){way->major, rank, {whole.labels}, DO_CACHED};
}

static inline void follow_cached(cg_unranker *u, task next)
{
    while (!copy_kept(u, next.cached, next.rank)) {
        cg_cached_step *cached = next.cached;
        if (is_worth_keeping(u, cached)) {
            CG_PUSH(u->keeping, {cached, u->writer.out->length});
            CG_PUSH(u->tasks, {.rank = next.rank, .action = DO_KEEP});
        }
        if (!cg_step_cache_prepare(&u->cache, cached)) {
            mpz_set_ui(u->rank, next.rank);
            unrank_step(u, &cached->step, &cached->place, next.labels);
            return;
        }
        if (cached->step.kind == CG_PLACE_SPLIT)
            next = split_cached(u, next);
        else if (write_step(u, cached->step.kind, &cached->place, next.labels))
            next.cached = cached->inner;
        else
            return;
    }
}

static void run_tasks(cg_unranker *u)
{
    while (u->tasks.count > 0) {
        const task next = u->tasks.items[--u->tasks.count];
        if (next.action == DO_CACHED)
            follow_cached(u, next);
        else if (next.action == DO_CLOSE)
            cg_writer_close(&u->writer);
        else if (next.action == DO_CLOSE_UNORDERED)
            cg_writer_close_unordered(&u->writer, next.symmetry);
        else if (next.action == DO_KEEP)
            keep(u, next.rank);
        else
            unrank_last_place(u, next.labels);
    }
}

cg_status cg_unranker_write(cg_text *out, cg_unranker *u, uint32_t size, const mpz_t rank,
                            cg_error *error)
{
    if (u->tables->grading) {
        mpz_set(u->part, rank);
        rank = u->part;
        size = cg_grade_of_rank(u->part, u->tables->grading, u->tables->counts, size << u->shift);
    }
    return cg_unranker_write_part(out, u, u->grammar->start, size, 1, rank, error);
}

cg_status cg_unranker_write_part(cg_text *out, cg_unranker *u, uint32_t node, uint32_t size,
                                 uint32_t first_label, const mpz_t rank, cg_error *error)
{
    if (u->tables->random_box != CG_NONE)
        return cg_fail(error, CG_ERROR_UNSUPPORTED,
                       "the black box of '%.80s' can only draw at random; give it an unrank",
                       cg_map_key(&u->grammar->spec->symbol_names, u->tables->random_box));
    if (u->labelled) {
        CG_RESERVE(u->labels, (size_t)(size >> u->shift) + 1);
        for (uint32_t i = 0; i < size >> u->shift; i++)
            u->labels.items[i] = first_label + i;
    }
    cg_writer_begin(&u->writer, out, u->labelled);
    const cg_place whole = cg_node_place(node, size);
    push_place(u, &whole, rank, 0);
    run_tasks(u);
    cg_writer_end(&u->writer);
    return CG_OK;
}
