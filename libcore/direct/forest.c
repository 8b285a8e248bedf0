/* Knows a forest by its form, and writes one: the steps are shuffled, and turned to a rotation that
 * is a forest (the cycle lemma; Devroye, 2012). */
#include "direct/forest.h"

#include "base/word.h"
#include "sample/shuffle.h"
#include "spec/characters.h"
#include "spec/reweigh.h"

/* Seeded samples depend on these. */
enum {
    PATIENCE = 256,
    LONGEST_SHORT_CYCLE = 3,
    CYCLE_WEIGHT_BITS = 20,
    GREATEST_LEAST_CARD = 10000
};

/* ---- The form ---- */

static bool is_plain_collection(const cg_items *items, uint32_t item)
{
    const cg_item *at = &items->list.items[item];
    return item != CG_EMPTY_ITEM && !at->too_large && cg_is_collection(at->kind) &&
           !cg_expr_full_weight(items->spec, at->expr) &&
           (items->spec->labelled || cg_symmetry_of(at->kind) == CG_SYMMETRY_NONE);
}

static bool find_templates(cg_forest *f, const cg_items *items, uint32_t tree)
{
    cg_templates_clear(&f->templates);
    if (!cg_templates_init(&f->templates, items, tree, true))
        return false;
    bool branches = false;
    f->most_atoms = 0;
    for (size_t i = 0; i < f->templates.list.count; i++) {
        const cg_template *template = &f->templates.list.items[i];
        if (template->least_card > GREATEST_LEAST_CARD)
            return false;
        branches |=
            template->holes >= 2 || template->greatest_card >= (uint64_t)(2 - template->holes);
        f->most_atoms = CG_MAX(f->most_atoms, template->atoms);
    }
    return f->most_atoms > 0 && (branches || f->crown != CG_ONE_TREE);
}

/* A list of steps with r roots has r rotations that are forests. So its chance to be kept is r y^r
 * times the crown's weight for r trees, and these are the ratios of that. */
static bool take_collection(cg_forest *f, const cg_items *items, uint32_t item)
{
    static const int64_t forms[][4] = {[CG_SYMMETRY_NONE] = {1, 1, 0, 1},
                                       [CG_SYMMETRY_CYCLIC] = {1, 0, 1, 0},
                                       [CG_SYMMETRY_FULL] = {1, 0, 0, 1}};
    const cg_expr *expr = cg_item_expr(items, item);
    const int64_t *form = forms[cg_symmetry_of(items->list.items[item].kind)];
    const bool has_room = !cg_item_member(items, item)->least.nullable;
    f->crown = CG_COLLECTION_OF_TREES;
    f->crown_kind = items->list.items[item].kind;
    f->root_law = (cg_log_concave){
        .above = {form[0], form[1]},
        .below = {form[2], form[3]},
        .least = (int64_t)CG_MIN(CG_MAX(expr->least_card, 1), (uint64_t)CG_MAX_SIZE + 1),
        .greatest =
            (int64_t)CG_MIN(expr->greatest_card, (uint64_t)(has_room ? f->size : CG_MAX_SIZE))};
    return find_templates(f, items,
                          cg_named_item(f->root_weight, items, cg_item_child(items, item, 0).item));
}

static bool take_cycles(cg_forest *f, const cg_items *items, uint32_t set)
{
    mpq_t weight;
    mpq_init(weight);
    mpq_set_ui(weight, 1, 1);
    const uint32_t cycle = cg_named_item(weight, items, cg_item_child(items, set, 0).item);
    cg_weigh_by_item(weight, items, cycle);
    const bool is_short = mpq_sgn(weight) > 0 &&
                          mpz_sizeinbase(mpq_numref(weight), 2) <= CYCLE_WEIGHT_BITS &&
                          mpz_sizeinbase(mpq_denref(weight), 2) <= CYCLE_WEIGHT_BITS;
    const int64_t above = mpz_get_si(mpq_numref(weight)), below = mpz_get_si(mpq_denref(weight));
    mpq_clear(weight);
    const cg_expr *outer = cg_item_expr(items, set);
    if (!is_short || cg_symmetry_of(items->list.items[set].kind) != CG_SYMMETRY_FULL ||
        outer->least_card > 1 || outer->greatest_card != CG_UNBOUNDED ||
        !is_plain_collection(items, cycle) ||
        cg_symmetry_of(items->list.items[cycle].kind) != CG_SYMMETRY_CYCLIC)
        return false;
    const cg_expr *inner = cg_item_expr(items, cycle);
    mpq_set_ui(f->root_weight, 1, 1);
    if (inner->least_card > LONGEST_SHORT_CYCLE + 1 || inner->greatest_card != CG_UNBOUNDED ||
        !take_collection(f, items, cycle))
        return false;
    f->crown = CG_SET_OF_CYCLES;
    f->crown_kind = items->list.items[set].kind;
    f->cycle_weight[0] = above;
    f->cycle_weight[1] = below;
    f->least_cycle = inner->least_card;
    f->root_law = (cg_log_concave){
        .above = {above, below}, .below = {0, below}, .least = 1, .greatest = f->size};
    return true;
}

/* The sizes and the numbers of roots lie on a lattice. This tests the part of it that is common: a
 * divisor of all the atoms, and the period of a single tree. */
static bool may_have_size(const cg_forest *f)
{
    int64_t divisor = 0, period = 0;
    bool same_atoms = true;
    for (size_t i = 0; i < f->templates.list.count; i++) {
        const cg_template *template = &f->templates.list.items[i];
        divisor = (int64_t)cg_gcd((uint64_t)divisor, (uint64_t) template->atoms);
        period = (int64_t)cg_gcd((uint64_t)period,
                                 template->least_card < template->greatest_card
                                     ? 1
                                     : (uint64_t) template->holes + template->least_card);
        same_atoms &= template->atoms == f->most_atoms;
    }
    return divisor > 0 && f->size % divisor == 0 && f->root_law.least <= f->root_law.greatest &&
           (f->crown != CG_ONE_TREE || !same_atoms || period == 0 ||
            (f->size / divisor - 1) % period == 0);
}

static void close_forest(void *plan)
{
    cg_forest *f = plan;
    for (size_t i = 0; i < f->kinds.count; i++)
        mpq_clears(f->kinds.items[i].chance, f->kinds.items[i].tail_ratio, NULL);
    free(f->kinds.items);
    mpq_clears(f->root_weight, f->bare_chance, NULL);
    cg_templates_clear(&f->templates);
    free(f);
}

static void *open_forest(const cg_items *items, int64_t size)
{
    cg_forest *f = cg_alloc(1, sizeof *f);
    f->size = size;
    f->root_law = (cg_log_concave){.least = 1, .greatest = 1};
    mpq_inits(f->root_weight, f->bare_chance, NULL);
    mpq_set_ui(f->root_weight, 1, 1);
    const uint32_t start =
        cg_named_item(f->root_weight, items, items->of_equation[items->spec->start]);
    cg_weigh_by_item(f->root_weight, items, start);
    const bool has_weight = mpq_sgn(f->root_weight) > 0;
    mpq_set_ui(f->root_weight, 1, 1);
    const bool known = find_templates(f, items, start) ||
                       (is_plain_collection(items, start) &&
                        (take_collection(f, items, start) || take_cycles(f, items, start)));
    if (known && has_weight && mpq_sgn(f->root_weight) > 0) {
        f->may_have_size = may_have_size(f);
        if (!f->may_have_size || cg_forest_tune(f))
            return f;
    }
    close_forest(f);
    return NULL;
}

/* ---- Writing ---- */

typedef struct {
    const cg_token *token;
    int64_t members; /* that its collection has still to get */
    cg_symmetry symmetry;
    bool is_open; /* its collection */
} frame;

typedef struct {
    cg_profile profile;
    CG_ARRAY(uint32_t) steps; /* places in the profile's counts */
    size_t next_step;
    CG_ARRAY(uint32_t) labels;
    const uint32_t *next_label;
    CG_ARRAY(frame) stack;
} scribe;

static void *new_scribe(void)
{
    return cg_alloc(1, sizeof(scribe));
}

static void free_scribe(void *scratch)
{
    scribe *s = scratch;
    free(s->profile.counts.items);
    free(s->profile.cycles.items);
    free(s->steps.items);
    free(s->labels.items);
    free(s->stack.items);
    free(s);
}

/* One kind alone needs no shuffle. */
static void shuffle_steps(scribe *s, cg_rng *rng)
{
    size_t total = 0, used = 0;
    for (size_t i = 0; i < s->profile.counts.count; i++)
        total += (size_t)s->profile.counts.items[i].count;
    CG_RESERVE(s->steps, total);
    for (uint32_t i = 0; i < s->profile.counts.count; i++) {
        const size_t end = used + (size_t)s->profile.counts.items[i].count;
        for (size_t k = 0; used == 0 && k < end; k++)
            s->steps.items[k] = i;
        if (used > 0)
            cg_shuffle_in(s->steps.items, used, end, i, 0, rng);
        used = end;
    }
    s->steps.count = total;
}

/* The walk with the rises c - 1 first reaches each of its r lowest levels where a forest starts. */
static size_t choose_rotation(const scribe *s, cg_rng *rng)
{
    const cg_step_count *kinds = s->profile.counts.items;
    int64_t *rises = cg_alloc(s->profile.counts.count, sizeof *rises), height = 0, lowest = 0;
    for (size_t i = 0; i < s->profile.counts.count; i++)
        rises[i] = kinds[i].template->holes + kinds[i].card - 1;
    for (size_t i = 0; i < s->steps.count; i++) {
        height += rises[s->steps.items[i]];
        lowest = CG_MIN(lowest, height);
    }
    const int64_t level = lowest + (int64_t)cg_rng_word_below(rng, (uint64_t)s->profile.roots);
    size_t start = 0;
    for (height = 0; height != level; start++)
        height += rises[s->steps.items[start]];
    free(rises);
    return start == s->steps.count ? 0 : start;
}

static inline frame take_step(scribe *s)
{
    const cg_step_count *kind = &s->profile.counts.items[s->steps.items[s->next_step]];
    s->next_step = s->next_step + 1 == s->steps.count ? 0 : s->next_step + 1;
    return (frame){kind->template->tokens.items, kind->card, kind->template->symmetry, false};
}

/* Returns whether a member comes next. A collection of fewer than two has nothing to sort. */
static inline bool goes_on(cg_writer *writer, frame *top)
{
    if (!top->is_open && top->members < 2)
        top->symmetry = CG_SYMMETRY_NONE;
    const bool sorts = top->symmetry != CG_SYMMETRY_NONE;
    if (!top->is_open && sorts)
        cg_writer_open_unordered(writer);
    top->is_open = true;
    if (top->members-- > 0) {
        if (sorts)
            cg_writer_member(writer, 0);
        return true;
    }
    if (sorts)
        cg_writer_close_unordered(writer, top->symmetry);
    else
        cg_writer_close(writer);
    return false;
}

static void write_frame(cg_writer *writer, const cg_forest *f, scribe *s, frame top, cg_rng *rng)
{
    for (;;) {
        const cg_token *token = top.token++;
        if (token->kind <= CG_TOKEN_LABELLED)
            cg_write_token_text(writer->out, &f->templates, token);
        if (token->kind == CG_TOKEN_CHARACTER) {
            const cg_symbol *symbol = &f->templates.items->spec->symbols.items[token->symbol];
            cg_append_character(writer->out, symbol,
                                (uint32_t)cg_rng_word_below(rng, cg_character_count(symbol)));
            if (!writer->labelled)
                cg_writer_end_leaf(writer);
        }
        if (token->kind == CG_TOKEN_LABELLED ||
            (token->kind == CG_TOKEN_CHARACTER && writer->labelled)) {
            cg_writer_end_labelled(writer, *s->next_label++);
        } else if (token->kind == CG_TOKEN_CLOSE) {
            cg_writer_close(writer);
        } else if (token->kind == CG_TOKEN_HOLE ||
                   (token->kind == CG_TOKEN_MEMBERS && goes_on(writer, &top))) {
            top.token -= token->kind == CG_TOKEN_MEMBERS;
            CG_PUSH(s->stack, top);
            top = take_step(s);
        } else if (token->kind == CG_TOKEN_END) {
            if (s->stack.count == 0)
                return;
            top = s->stack.items[--s->stack.count];
        }
    }
}

static void write_trees(cg_writer *writer, const cg_forest *f, scribe *s, cg_expr_kind kind,
                        int64_t count, cg_rng *rng)
{
    static const cg_token members[] = {{.kind = CG_TOKEN_MEMBERS}, {.kind = CG_TOKEN_END}};
    cg_text_puts(writer->out, cg_constructor_name(kind));
    cg_text_char(writer->out, '(');
    write_frame(writer, f, s, (frame){members, count, cg_symmetry_of(kind), false}, rng);
}

static void write_crown(cg_writer *writer, const cg_forest *f, scribe *s, cg_rng *rng)
{
    if (f->crown == CG_ONE_TREE) {
        write_frame(writer, f, s, take_step(s), rng);
    } else if (f->crown == CG_COLLECTION_OF_TREES) {
        write_trees(writer, f, s, f->crown_kind, s->profile.roots, rng);
    } else {
        cg_text_printf(writer->out, "%s(", cg_constructor_name(f->crown_kind));
        cg_writer_open_unordered(writer);
        for (size_t i = 0; i < s->profile.cycles.count; i++) {
            cg_writer_member(writer, 0);
            write_trees(writer, f, s, CG_EXPR_CYCLE, s->profile.cycles.items[i], rng);
        }
        cg_writer_close_unordered(writer, CG_SYMMETRY_FULL);
    }
}

static bool draw_forest(cg_writer *writer, const void *plan, void *scratch, cg_rng *rng)
{
    const cg_forest *f = plan;
    scribe *s = scratch;
    uint64_t tries = f->may_have_size ? PATIENCE * (cg_square_root((uint64_t)f->size) + 16) : 0;
    while (tries > 0 && !cg_try_profile(&s->profile, f, rng))
        tries--;
    if (tries == 0)
        return false;
    shuffle_steps(s, rng);
    s->next_step = choose_rotation(s, rng);
    if (writer->labelled) {
        CG_RESERVE(s->labels, (size_t)f->size);
        cg_shuffle_labels(s->labels.items, (size_t)f->size, rng);
        s->next_label = s->labels.items;
    }
    write_crown(writer, f, s, rng);
    return true;
}

const cg_direct_method cg_tree_method = {open_forest, close_forest, new_scribe, free_scribe,
                                         draw_forest};
