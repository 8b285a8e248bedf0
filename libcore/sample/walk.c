#include "sample/walk.h"

#include "base/bignum.h"
#include "sample/node_choice.h"
#include "sample/shuffle.h"
#include "spec/characters.h"

static const cg_step CLOSE = {.kind = CG_STEP_CLOSE}, REPEAT = {.kind = CG_STEP_REPEAT},
                     NEXT_DISTINCT = {.kind = CG_STEP_NEXT_DISTINCT};

/* The work on one member of a PowerSet, in atoms: about ten seconds. */
enum { MOST_WASTED = 1 << 27 };

static const cg_task_entry DONE = {NULL, 0};

static inline void push(cg_walker *w, const cg_step *step, int64_t size)
{
    CG_PUSH(w->stack, {step, size});
}

static inline void note_leaf(cg_walker *w, const cg_step *step)
{
    if (w->keeps_trail)
        CG_PUSH(w->trail, step->node);
}

static inline void write_padded(cg_walker *w, const char *text, size_t length)
{
    cg_text *out = w->writer.out;
    char *at = cg_text_reserve(out, length + CG_TEXT_PADDING);
    out->length += length;
    size_t copied = 0;
    do {
        memcpy(at + copied, text + copied, CG_TEXT_PADDING);
        copied += CG_TEXT_PADDING;
    } while (copied < length);
}

static inline void write_text(cg_walker *w, const cg_step *step)
{
    write_padded(w, step->text, step->text_length);
}

static inline void write_cached(cg_walker *w, const cg_step *step, int64_t size)
{
    const cg_cached_texts *list = cg_text_cache_find(&w->text_cache, w->program, step, size);
    const uint64_t index = cg_rng_word_below(&w->rng, list->starts.count - 1);
    const size_t *start = list->starts.items + index;
    if (w->counts_steps)
        w->steps += list->steps.items[index];
    write_padded(w, list->texts.data + start[0], start[1] - start[0]);
}

static inline void write_labelled(cg_walker *w, const cg_step *step)
{
    write_text(w, step);
    cg_writer_end_labelled(&w->writer, w->labels.items[w->labels_used++]);
}

static inline void write_character(cg_walker *w, const cg_step *step)
{
    const cg_symbol *symbol = &w->program->grammar->spec->symbols.items[step->node->symbol];
    cg_append_character(w->writer.out, symbol,
                        (uint32_t)cg_rng_word_below(&w->rng, cg_character_count(symbol)));
    if (w->writer.labelled)
        cg_writer_end_labelled(&w->writer, w->labels.items[w->labels_used++]);
    else
        cg_writer_end_leaf(&w->writer);
}

static void write_run(cg_walker *w, const cg_step *step, int64_t size)
{
    if (w->writer.labelled)
        cg_order_run(w->labels.items + w->labels_used, (size_t)size,
                     cg_run_symmetry_of(w->program->grammar, step->node));
    for (int64_t i = 0; i < size; i++)
        (w->writer.labelled ? write_labelled : write_text)(w, step);
}

static void write_external(cg_walker *w, const cg_step *step, int64_t size)
{
    const cg_spec *spec = w->program->grammar->spec;
    const cg_symbol *external = &spec->symbols.items[step->node->symbol];
    if (external->box.random) {
        external->box.random(w->writer.out, external->box.context, (uint64_t)size, &w->rng);
    } else {
        mpz_t count, rank;
        mpz_inits(count, rank, NULL);
        cg_external_count(count, external, (uint64_t)size);
        cg_rng_below(rank, &w->rng, count);
        cg_external_print(w->writer.out, spec, step->node->symbol, (uint64_t)size, rank);
        mpz_clears(count, rank, NULL);
    }
    cg_writer_end_leaf(&w->writer);
}

static void write_mark(cg_walker *w, int64_t size)
{
    const size_t marked = w->labels_used + cg_rng_word_below(&w->rng, (uint64_t)size);
    cg_text_u64(w->writer.out, w->labels.items[marked]);
    cg_text_puts(w->writer.out, "](");
}

/* On failure, sets the status and returns -1. */
static int64_t choose_closely(cg_walker *w, const cg_step *step, int64_t size, uint64_t word)
{
    int64_t answer = 0;
    w->rises += !w->tables->options.exact_arithmetic;
    w->status =
        cg_choose_closely(&answer, w->tables, &(cg_choice){.node = step->node, .size = size}, word,
                          &w->rng, w->error);
    return w->status == CG_OK ? answer : -1;
}

static inline const cg_wide *operand_entry(const cg_step *step, size_t operand, int64_t size)
{
    const cg_node *node = step->operands[operand];
    const cg_wide *entry =
        cg_node_holds(node, size) ? &step->operand_rows[operand][size - node->least] : NULL;
    return entry && entry->high ? entry : NULL;
}

/* Takes a word of the stream only if both operands have structures of this size. */
static inline int64_t choose_branch(cg_walker *w, const cg_step *step, int64_t size)
{
    const cg_wide *left = operand_entry(step, 0, size);
    if (!left)
        return 1;
    const cg_wide *right = operand_entry(step, 1, size);
    if (!right)
        return 0;
    const uint64_t word = cg_rng_word(&w->rng);
    cg_word_search search = cg_start_search(&step->row[size - step->node->least], word);
    const bool is_left = cg_search_passes(&search, left, &CG_WIDE_ONE);
    if (!is_left)
        cg_search_passes(&search, right, &CG_WIDE_ONE);
    return cg_search_is_sure(&search, w->tables, size) ? !is_left
                                                       : choose_closely(w, step, size, word);
}

/* Takes a word of the stream only if the operands' ranges leave more than one split. */
static inline int64_t choose_split(cg_walker *w, const cg_step *step, int64_t size)
{
    cg_splits splits = cg_product_splits(step->operands[0], step->operands[1], size);
    if (splits.first == splits.last)
        return splits.first;
    const uint64_t word = cg_rng_word(&w->rng);
    cg_word_search search = cg_start_search(&step->row[size - step->node->least], word);
    const cg_wide *left = step->operand_rows[0], *right = step->operand_rows[1];
    const int64_t left_least = step->operands[0]->least,
                  right_room = size - step->operands[1]->least;
    const int64_t far_end = cg_far_end(step->node, size);
    int64_t split = 0;
    do
        split = cg_take_split(&splits, far_end);
    while (!cg_search_passes(&search, &left[split - left_least], &right[right_room - split]) &&
           splits.first <= splits.last);
    return cg_search_is_sure(&search, w->tables, size) ? split
                                                       : choose_closely(w, step, size, word);
}

static int64_t choose_copies(cg_walker *w, const cg_step *step, int64_t size)
{
    const uint64_t word = cg_rng_word(&w->rng);
    cg_word_search search = cg_start_search(&step->row[size - step->node->least], word);
    cg_diagonal_term term = {0};
    while (cg_next_diagonal_term(&term, &w->tables->plan, step->node, size)) {
        const cg_wide count = cg_wide_at(&w->tables->wide, term.node, term.size);
        const cg_wide factor = cg_wide_of_word((uint64_t)term.factor);
        if (cg_search_passes(&search, &count, &factor))
            break;
    }
    return cg_search_is_sure(&search, w->tables, size) ? term.j
                                                       : choose_closely(w, step, size, word);
}

static inline cg_task_entry walk_union(cg_walker *w, const cg_step *step, int64_t size)
{
    const int64_t branch = choose_branch(w, step, size);
    return branch < 0 ? DONE : (cg_task_entry){branch ? step->right : step->left, size};
}

static inline cg_task_entry walk_product(cg_walker *w, const cg_step *step, int64_t size)
{
    const int64_t split = choose_split(w, step, size);
    if (split < 0)
        return DONE;
    if (w->counts_steps)
        w->steps += (uint64_t)cg_search_steps(step->node, split, size);
    push(w, step->right, size - split);
    return (cg_task_entry){step->left, split};
}

/* REPEAT pops the entry below it, which holds the first member to copy. */
static void push_repeat(cg_walker *w, int64_t copies, size_t members)
{
    push(w, NULL, (int64_t)members);
    push(w, &REPEAT, copies);
}

static cg_task_entry walk_diagonal(cg_walker *w, const cg_step *step, int64_t size, size_t members)
{
    const cg_grammar *grammar = w->program->grammar;
    const int64_t copies = choose_copies(w, step, size);
    if (copies <= 0)
        return DONE;
    if (copies > 1) {
        push_repeat(w, copies, members);
        size /= copies;
    }
    const uint32_t operand =
        cg_diagonal_operand(grammar, cg_node_diagonal(grammar, step->node), copies);
    return (cg_task_entry){w->program->entries[operand], size};
}

static cg_task_entry walk_multiset(cg_walker *w, const cg_step *step, int64_t size, size_t members)
{
    if (size == 0)
        return DONE;
    cg_member_group group;
    w->status = cg_choose_group(&group, &w->groups, w->tables, step->node, size, &w->rng, w->error);
    if (w->status != CG_OK)
        return DONE;
    const int64_t split = group.sizes.first * group.copies;
    if (w->counts_steps)
        w->steps += (uint64_t)cg_search_steps(&(cg_node){.right = group.rest}, split, size);
    push(w, w->program->entries[group.rest], size - split);
    if (group.member != step->node->right) /* the full form has a DIAGONAL of one term here */
        cg_rng_word(&w->rng);
    if (group.copies > 1)
        push_repeat(w, group.copies, members);
    return (cg_task_entry){w->program->entries[group.member], group.sizes.first};
}

cg_task_entry cg_walker_choose(cg_walker *w, const cg_step *step, int64_t size, size_t members)
{
    if (step->kind == CG_STEP_UNION)
        return walk_union(w, step, size);
    if (step->kind == CG_STEP_PRODUCT)
        return walk_product(w, step, size);
    return (step->kind == CG_STEP_DIAGONAL ? walk_diagonal : walk_multiset)(w, step, size, members);
}

static void weigh_member(cg_walker *w, const mpq_t weight)
{
    mpq_ptr member = w->sets.items[w->sets.count - 1].member_weight;
    cg_fraction_multiply(member, member, weight);
}

static void weigh_leaf(cg_walker *w, const cg_node *leaf)
{
    if (!w->program->grammar->items.list.items[leaf->item].weighted)
        return;
    mpq_t weight;
    mpq_init(weight);
    cg_leaf_weight(weight, w->program->grammar, leaf, leaf->least);
    weigh_member(w, weight);
    mpq_clear(weight);
}

/* Continues the innermost PowerSet. If a member has just been drawn, first accepts or rejects it.
 * Its leaves start at `trail`. */
static cg_task_entry next_distinct(cg_walker *w, bool has_member, size_t trail)
{
    cg_distinct *set = &w->sets.items[w->sets.count - 1];
    const bool repeated = has_member && cg_writer_last_is_repeated(&w->writer);
    if (repeated || (has_member && !cg_distinct_take(set, &w->rng))) {
        cg_writer_drop_last(&w->writer);
        w->trail.count = trail;
        set->wasted += (uint64_t)(repeated ? set->member_size : set->remaining) + 1;
    }
    if (set->wasted > MOST_WASTED) {
        w->status = cg_fail(w->error, CG_ERROR_LIMIT,
                            "the weights make nearly every member of a PowerSet a repeat or a "
                            "misfit; " CG_REMEDY_DIRECT);
        return DONE;
    }
    if (cg_distinct_is_whole(set)) {
        const bool closes = set->head->kind == CG_NODE_HEAD;
        if (--w->sets.count > 0)
            weigh_member(w, set->set_weight);
        cg_distinct_clear(set);
        return closes ? (cg_task_entry){cg_closing_step(CG_SYMMETRY_FULL), 0} : DONE;
    }
    if (!repeated)
        cg_distinct_propose(set, &w->rng);
    mpq_set_ui(set->member_weight, 1, 1);
    push(w, &NEXT_DISTINCT, (int64_t)w->trail.count);
    return (cg_task_entry){w->program->entries[set->head->right], set->member_size};
}

static cg_task_entry start_distinct(cg_walker *w, const cg_step *step, int64_t size)
{
    CG_RESERVE(w->sets, w->sets.count + 1);
    cg_distinct_init(&w->sets.items[w->sets.count++], w->tables->signed_part, step->node, size);
    return next_distinct(w, false, 0);
}

static cg_task_entry open_distinct(cg_walker *w, const cg_step *step, int64_t size)
{
    write_text(w, step);
    cg_writer_open_unordered(&w->writer);
    if (size == 0)
        return (cg_task_entry){cg_closing_step(CG_SYMMETRY_FULL), 0};
    return start_distinct(w, step, size);
}

/* Does one step, and returns the one that follows at once. */
static inline cg_task_entry do_step(cg_walker *w, const cg_step *step, int64_t size)
{
    switch (step->kind) {
    case CG_STEP_NOTHING:
        return DONE;
    case CG_STEP_WORD:
        note_leaf(w, step);
        write_text(w, step);
        if (w->sets.count > 0)
            weigh_leaf(w, step->node);
        return DONE;
    case CG_STEP_LABELLED:
        note_leaf(w, step);
        write_labelled(w, step);
        return DONE;
    case CG_STEP_CHARACTER:
        write_character(w, step);
        return DONE;
    case CG_STEP_FACTOR:
        note_leaf(w, step);
        if (w->sets.count > 0)
            weigh_leaf(w, step->node);
        return DONE;
    case CG_STEP_EXTERNAL:
        write_external(w, step, size);
        return DONE;
    case CG_STEP_RUN:
        write_run(w, step, size);
        return DONE;
    case CG_STEP_PREFIX:
        write_text(w, step);
        break;
    case CG_STEP_ORDERED:
        write_text(w, step);
        push(w, &CLOSE, 0);
        break;
    case CG_STEP_UNORDERED:
        write_text(w, step);
        cg_writer_open_unordered(&w->writer);
        push(w, cg_closing_step(step->symmetry), 0);
        break;
    case CG_STEP_DISTINCT:
        return open_distinct(w, step, size);
    case CG_STEP_DISTINCT_CARD:
        return start_distinct(w, step, size);
    case CG_STEP_POINTED:
        write_text(w, step);
        write_mark(w, size);
        push(w, &CLOSE, 0);
        break;
    case CG_STEP_MEMBER:
        cg_writer_member(&w->writer, (uint64_t)size);
        break;
    case CG_STEP_UNION:
        return walk_union(w, step, size);
    case CG_STEP_PRODUCT:
        return walk_product(w, step, size);
    case CG_STEP_DIAGONAL:
        return walk_diagonal(w, step, size, w->writer.members.count);
    case CG_STEP_MULTISET:
        return walk_multiset(w, step, size, w->writer.members.count);
    case CG_STEP_CLOSE:
        cg_writer_close(&w->writer);
        return DONE;
    case CG_STEP_CLOSE_UNORDERED:
        cg_writer_close_unordered(&w->writer, step->symmetry);
        return DONE;
    case CG_STEP_REPEAT:
        cg_writer_repeat(&w->writer, (size_t)w->stack.items[--w->stack.count].size, (uint64_t)size);
        return DONE;
    case CG_STEP_NEXT_DISTINCT:
        return next_distinct(w, true, (size_t)size);
    }
    return (cg_task_entry){step->left, size};
}

static void run(cg_walker *w)
{
    while (w->stack.count > 0 && w->status == CG_OK) {
        for (cg_task_entry task = w->stack.items[--w->stack.count]; task.step;) {
            if (task.size < CG_CACHED_SIZES && (task.step->cached_sizes >> task.size & 1)) {
                write_cached(w, task.step, task.size);
                break;
            }
            task = do_step(w, task.step, task.size);
        }
    }
}

void cg_walker_start(cg_walker *walker, uint32_t node, int64_t size, const cg_rng *rng,
                     cg_error *error)
{
    const cg_grammar *grammar = walker->program->grammar;
    walker->rng = *rng;
    walker->status = CG_OK;
    walker->error = error;
    walker->size = size;
    walker->steps = 0;
    walker->stack.count = walker->labels_used = walker->trail.count = 0;
    if (grammar->spec->labelled) {
        CG_RESERVE(walker->labels, (size_t)size + 1);
        cg_shuffle_labels(walker->labels.items, (size_t)size, &walker->rng);
    }
    push(walker, walker->program->entries[node], size);
}

cg_status cg_walker_draw(cg_text *out, cg_walker *walker, uint32_t node, int64_t size, cg_rng *rng,
                         cg_error *error)
{
    cg_walker_start(walker, node, size, rng, error);
    cg_writer_begin(&walker->writer, out, walker->program->grammar->spec->labelled);
    run(walker);
    while (walker->sets.count > 0)
        cg_distinct_clear(&walker->sets.items[--walker->sets.count]);
    if (walker->status == CG_OK)
        cg_writer_end(&walker->writer);
    else
        out->length = walker->writer.start;
    *rng = walker->rng;
    return walker->status;
}

void cg_walker_clear(cg_walker *walker)
{
    cg_writer_clear(&walker->writer);
    cg_text_cache_clear(&walker->text_cache);
    cg_group_chooser_clear(&walker->groups);
    free(walker->stack.items);
    free(walker->labels.items);
    free(walker->sets.items);
    free((void *)walker->trail.items);
}
