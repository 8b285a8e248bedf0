#include "sample/feeder.h"

#include "sample/shuffle.h"
#include "spec/characters.h"
#include "text/utf8.h"
#include "view/assembly.h"
#include "view/viewer.h"

enum { GREATEST_ASSEMBLED = 256, KEPT_BYTES = 24 << 20, PASSING_BYTES = 2 << 20 };

/* What a leaf or a cached text comes to. */
typedef struct {
    const cg_assembled *parts; /* NULL until it is made */
    size_t count;
} kept_parts;

/* Those of one step, by label or by character; and by size and index for its cached texts. */
typedef struct {
    kept_parts *leaves, *cached[CG_CACHED_SIZES];
} kept_step;

struct cg_feeder {
    cg_walker *walker;
    cg_viewer *viewer;
    cg_text settings; /* of the viewer for which the pieces were made */
    bool is_able;
    bool is_flat; /* no join is needed: the atoms go straight to `flat` */
    cg_assembly assembly;
    cg_arena kept, passing;
    kept_step **steps;
    cg_term term;
    cg_text flat, source, leaf;
};

cg_feeder *cg_feeder_new(cg_walker *walker)
{
    cg_feeder *f = cg_alloc(1, sizeof *f);
    f->walker = walker;
    f->kept.budget = KEPT_BYTES;
    f->passing.budget = PASSING_BYTES;
    f->assembly.arena = &f->passing;
    f->assembly.labelled = walker->program->grammar->spec->labelled;
    f->steps = cg_alloc(walker->program->grammar->nodes.count, sizeof *f->steps);
    return f;
}

void cg_feeder_free(cg_feeder *f)
{
    if (!f)
        return;
    cg_text *const texts[] = {&f->settings, &f->flat, &f->source, &f->leaf};
    for (size_t i = 0; i < CG_COUNT_OF(texts); i++)
        cg_text_clear(texts[i]);
    cg_assembly_clear(&f->assembly);
    cg_arena_clear(&f->kept);
    cg_arena_clear(&f->passing);
    cg_term_clear(&f->term);
    free(f->steps);
    free(f);
}

static bool is_fed(const cg_feeder *f, const cg_step *step)
{
    const cg_spec *spec = f->walker->program->grammar->spec;
    if (step->kind == CG_STEP_CHARACTER)
        return !spec->labelled &&
               (f->is_flat || cg_character_count(&spec->symbols.items[step->node->symbol]) <=
                                  CG_MAX_CACHED_TEXTS);
    return step->kind != CG_STEP_EXTERNAL && step->kind != CG_STEP_POINTED &&
           step->kind != CG_STEP_DISTINCT && step->kind != CG_STEP_DISTINCT_CARD;
}

bool cg_feeder_takes(cg_feeder *f, cg_viewer *viewer)
{
    f->viewer = viewer;
    if (!cg_note_fold_settings(&f->settings, viewer))
        return f->is_able;
    const cg_program *program = f->walker->program;
    const size_t count = program->grammar->nodes.count;
    const cg_fold *fold = f->assembly.fold = cg_fold_of(viewer);
    const bool labelled = f->assembly.labelled;
    bool sorts = false, turns = false;
    for (const cg_step *step = program->steps; step < program->steps + count; step++) {
        sorts |= step->kind == CG_STEP_UNORDERED;
        turns |= step->kind == CG_STEP_UNORDERED && step->symmetry == CG_SYMMETRY_CYCLIC;
    }
    f->assembly.keeps_terms = !labelled && (turns || (sorts && fold->shows_order));
    f->is_flat = fold->separator && !sorts && !labelled;
    f->is_able = fold->close != cg_term_fold.close && cg_viewer_has_labelling(viewer, labelled);
    for (size_t i = 0; i < count; i++) {
        f->is_able &= is_fed(f, &program->steps[i]);
        f->steps[i] = NULL;
    }
    cg_arena_reset(&f->kept);
    return f->is_able;
}

/* ---- The kept parts ---- */

static void *take_zeroed(cg_feeder *f, size_t bytes)
{
    void *memory = cg_arena_take(&f->kept, bytes);
    return memory ? memset(memory, 0, bytes) : NULL;
}

/* Entry `index` of `count`; `size` is that of a cached text, or -1 for a leaf. */
static inline kept_parts *entry_of(cg_feeder *f, const cg_step *step, int64_t size, size_t index,
                                   size_t count)
{
    kept_step **kept = &f->steps[step - f->walker->program->steps];
    if (!*kept && !(*kept = take_zeroed(f, sizeof **kept)))
        return NULL;
    kept_parts **entries = size < 0 ? &(*kept)->leaves : &(*kept)->cached[size];
    if (!*entries && !(*entries = take_zeroed(f, count * sizeof **entries)))
        return NULL;
    return *entries + index;
}

static bool assemble_leaf(cg_feeder *f, uint32_t i, uint32_t label)
{
    const cg_term_node *node = &f->term.nodes.items[i];
    const cg_spec *spec = f->walker->program->grammar->spec;
    f->leaf.length = 0;
    cg_text_append(&f->leaf, f->term.text + node->name, node->length);
    const uint32_t symbol = cg_map_find(&spec->symbol_names, f->leaf.data, f->leaf.length);
    const bool is_epsilon =
        !label && symbol != CG_NONE && spec->symbols.items[symbol].kind == CG_EXPR_EPSILON;
    if (label)
        cg_text_puts(&f->leaf, "[1]");
    return cg_assembly_leaf(&f->assembly, f->viewer, &f->leaf, !is_epsilon, label);
}

static bool assemble_prefixes(cg_feeder *f, const cg_term_node *node)
{
    return node->start == node->name ||
           cg_assembly_prefix(&f->assembly, f->term.text + node->start, node->name - node->start);
}

/* Pushes the arguments of the term in f->source. */
static bool assemble_arguments(cg_feeder *f, uint32_t label)
{
    cg_error ignored;
    cg_assembly *a = &f->assembly;
    const cg_term *term = &f->term;
    bool done =
        cg_term_parse_printed(&f->term, f->source.data, f->source.length, &ignored) == CG_OK;
    const cg_term_node *nodes = term->nodes.items;
    for (uint32_t i = 1; done && i < term->nodes.count; i++) {
        if (cg_term_is_leaf(&nodes[i]))
            done = assemble_leaf(f, i, label) && assemble_prefixes(f, &nodes[i]);
        for (uint32_t j = cg_term_innermost(term, i); done && j != 0 && cg_term_closes(term, j, i);
             j = nodes[j].parent)
            done = cg_assembly_close(a, a->parts.count - nodes[j].arity, nodes[j].kind) &&
                   assemble_prefixes(f, &nodes[j]);
    }
    return done;
}

/* `text` is a list of terms as the walk writes them, or the name of an atom that has this label. */
static bool keep(cg_feeder *f, kept_parts *entry, const char *text, size_t length, uint32_t label)
{
    cg_assembly *a = &f->assembly;
    const size_t first = a->parts.count;
    f->source.length = 0;
    cg_text_puts(&f->source, "Prod(");
    cg_text_append(&f->source, text, length - (length > 0 && !label));
    cg_text_char(&f->source, ')');
    a->arena = &f->kept;
    const bool done =
        assemble_arguments(f, label) && (!f->is_flat || cg_assembly_close(a, first, CG_MEMBERS));
    a->arena = &f->passing;
    const size_t count = a->parts.count - first;
    cg_assembled *parts = done ? cg_arena_take(&f->kept, count * sizeof *parts) : NULL;
    for (size_t i = 0; parts && i < count; i++)
        parts[i] = a->parts.items[first + i];
    a->parts.count = first;
    *entry = (kept_parts){parts, count};
    return parts != NULL;
}

static inline bool feed_kept(cg_feeder *f, kept_parts *entry, const char *text, size_t length,
                             uint32_t label)
{
    if (!entry || (!entry->parts && !keep(f, entry, text, length, label)))
        return false;
    if (f->is_flat) {
        const cg_piece *piece = &entry->parts->shown;
        cg_copy_padded(cg_text_reserve(&f->flat, piece->length + CG_ARENA_PADDING), piece->bytes,
                       piece->length);
        f->flat.length += piece->length;
        return true;
    }
    for (size_t i = 0; i < entry->count; i++)
        CG_PUSH(f->assembly.parts, entry->parts[i]);
    return true;
}

/* ---- The steps that print ---- */

static inline bool feed_cached(cg_feeder *f, const cg_step *step, int64_t size)
{
    cg_walker *w = f->walker;
    const cg_cached_texts *list = cg_text_cache_find(&w->text_cache, w->program, step, size);
    const size_t count = list->starts.count - 1, index = cg_rng_word_below(&w->rng, count);
    const size_t *start = list->starts.items + index;
    return feed_kept(f, entry_of(f, step, size, index, count), list->texts.data + start[0],
                     start[1] - start[0], 0);
}

static inline bool feed_leaf(cg_feeder *f, const cg_step *step, bool has_label)
{
    cg_walker *w = f->walker;
    const uint32_t label = has_label ? w->labels.items[w->labels_used++] : 0;
    return feed_kept(f, entry_of(f, step, -1, label, has_label ? GREATEST_ASSEMBLED + 1 : 1),
                     step->text, step->text_length, label);
}

static bool feed_run(cg_feeder *f, const cg_step *step, int64_t size)
{
    cg_walker *w = f->walker;
    if (f->assembly.labelled)
        cg_order_run(w->labels.items + w->labels_used, (size_t)size,
                     cg_run_symmetry_of(w->program->grammar, step->node));
    for (int64_t i = 0; i < size; i++)
        if (!feed_leaf(f, step, f->assembly.labelled))
            return false;
    return true;
}

static bool feed_character(cg_feeder *f, const cg_step *step)
{
    cg_walker *w = f->walker;
    const cg_symbol *symbol = &w->program->grammar->spec->symbols.items[step->node->symbol];
    const uint32_t count = cg_character_count(symbol),
                   rank = (uint32_t)cg_rng_word_below(&w->rng, count);
    if (f->is_flat) {
        const cg_text *separator = f->assembly.fold->separator(f->viewer);
        cg_utf8_append(&f->flat, cg_character_at(symbol, rank));
        cg_text_append(&f->flat, separator->data, separator->length);
        return true;
    }
    f->flat.length = 0;
    cg_append_character(&f->flat, symbol, rank);
    cg_text_char(&f->flat, ',');
    return feed_kept(f, entry_of(f, step, -1, rank, count), f->flat.data, f->flat.length, 0);
}

static void repeat(cg_assembly *a, size_t first, int64_t times)
{
    const size_t end = a->parts.count;
    for (int64_t copy = 1; copy < times; copy++)
        for (size_t i = first; i < end; i++)
            CG_PUSH(a->parts, a->parts.items[i]);
}

/* A step that wraps what follows goes on the stack again, with the number of parts before it as a
 * negative size. */
static inline bool finish_wrapper(cg_feeder *f, const cg_step *step, size_t first)
{
    if (step->kind == CG_STEP_PREFIX)
        return cg_assembly_prefix(&f->assembly, step->text, step->text_length);
    return cg_assembly_close(&f->assembly, first,
                             cg_node_constructor(f->walker->program->grammar, step->node));
}

/* Does a task and those that follow it at once. */
static bool feed_task(cg_feeder *f, const cg_step *step, int64_t size)
{
    cg_walker *w = f->walker;
    while (step) {
        if (size < CG_CACHED_SIZES && (step->cached_sizes >> size & 1))
            return feed_cached(f, step, size);
        cg_task_entry next = {step->left, size};
        switch (step->kind) {
        case CG_STEP_NOTHING:
        case CG_STEP_FACTOR:
            return true;
        case CG_STEP_WORD:
        case CG_STEP_LABELLED:
            return feed_leaf(f, step, step->kind == CG_STEP_LABELLED);
        case CG_STEP_CHARACTER:
            return feed_character(f, step);
        case CG_STEP_RUN:
            return feed_run(f, step, size);
        case CG_STEP_PREFIX:
        case CG_STEP_ORDERED:
        case CG_STEP_UNORDERED:
            if (!f->is_flat)
                CG_PUSH(w->stack, {step, -1 - (int64_t)f->assembly.parts.count});
            break;
        case CG_STEP_MEMBER:
            break;
        case CG_STEP_REPEAT:
            repeat(&f->assembly, (size_t)w->stack.items[--w->stack.count].size, size);
            return true;
        default:
            next = cg_walker_choose(w, step, size, f->assembly.parts.count);
        }
        step = next.step;
        size = next.size;
    }
    return w->status == CG_OK;
}

bool cg_feeder_draw(cg_text *out, cg_feeder *f, int64_t size, cg_rng *rng)
{
    if (size == 0 || (size > GREATEST_ASSEMBLED && !f->is_flat))
        return false;
    cg_walker *w = f->walker;
    cg_error ignored;
    cg_walker_start(w, w->program->grammar->start, size, rng, &ignored);
    cg_arena_reset(&f->passing);
    f->assembly.parts.count = f->flat.length = 0;
    while (f->is_able && w->stack.count > 0) {
        const cg_task_entry task = w->stack.items[--w->stack.count];
        f->is_able = task.size < 0 ? finish_wrapper(f, task.step, (size_t)(-1 - task.size))
                                   : feed_task(f, task.step, task.size);
    }
    *rng = w->rng;
    if (!f->is_able || f->flat.length > UINT32_MAX)
        return false;
    cg_text_reserve(&f->flat, CG_ARENA_PADDING);
    const cg_piece whole =
        f->is_flat ? (cg_piece){.bytes = f->flat.data, .length = (uint32_t)f->flat.length}
                   : f->assembly.parts.items->shown;
    return f->assembly.fold->finish(out, f->viewer, &(cg_piece_row){&whole, NULL, 1, whole.length});
}
