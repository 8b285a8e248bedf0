#include "support/brute.h"

#include "base/text.h"
#include "support/check.h"

/* Label i stands in a text as the byte i until the end, so relabelling keeps every position. */
enum { NEVER = 1000000, MOST_MEMBERS = 200, HEAD_ROUNDS = 2 };

typedef struct {
    char *text;
    mpq_t weight;
} structure;

typedef CG_ARRAY(structure) structures;

/* An expression, and the chain of Substs that says what its atoms stand for. */
typedef struct {
    uint32_t expr, scope;
} class;

typedef struct {
    const cg_spec *spec;
    bool *nullable;
    uint64_t *positive; /* lower bound on each expression's sizes above 0, or NEVER */
    cg_map scopes;      /* of classes that are Substs; scope s is key s - 1 */
    cg_map known;
    CG_ARRAY(structures *) lists;
    int64_t steps_left;
} search;

static const cg_expr *expr_of(const search *s, class c)
{
    return &s->spec->exprs.items[c.expr];
}

static class argument(const search *s, class c, uint32_t index)
{
    return (class){cg_expr_argument(s->spec, expr_of(s, c), index), c.scope};
}

static class subst_of(const search *s, uint32_t scope)
{
    class subst;
    memcpy(&subst, cg_map_key(&s->scopes, scope - 1), sizeof subst);
    return subst;
}

/* Moves from a name, a Subst or a replaced atom to what it stands for. */
static bool step_inside(search *s, class *c)
{
    const cg_expr *expr = expr_of(s, *c);
    if (expr->kind == CG_EXPR_NAME)
        c->expr = s->spec->equations.items[expr->target].expr;
    else if (expr->kind == CG_EXPR_SUBST)
        *c = (class){argument(s, *c, 1).expr, 1 + cg_map_add(&s->scopes, c, sizeof *c)};
    else if (expr->kind == CG_EXPR_ATOM && c->scope != 0)
        *c = argument(s, subst_of(s, c->scope), 0);
    else
        return false;
    return true;
}

static uint64_t least_positive(const search *s, class c)
{
    const uint64_t atom = c.scope ? least_positive(s, argument(s, subst_of(s, c.scope), 0)) : 1;
    return s->positive[c.expr] == NEVER ? NEVER : CG_MIN(atom * s->positive[c.expr], NEVER - 1);
}

static uint64_t least_size(const search *s, class c)
{
    return s->nullable[c.expr] ? 0 : least_positive(s, c);
}

/* ---- Least sizes, by iteration to a fixed point ---- */

static uint64_t fewest_members(const cg_expr *expr)
{
    return expr->kind == CG_EXPR_CYCLE && expr->least_card == 0 ? 1 : expr->least_card;
}

static uint64_t external_least(const cg_symbol *external)
{
    mpz_t count;
    mpz_init(count);
    uint64_t size = 0;
    while (mpz_sgn(count) == 0 && size < 1000)
        cg_external_count(count, external, ++size);
    mpz_clear(count);
    return size < 1000 ? size : NEVER;
}

static uint64_t list_least(bool *nullable, const search *s, class c)
{
    const cg_expr *expr = expr_of(s, c);
    uint64_t sum = 0, smallest = NEVER;
    bool any = false, all = true, possible = true;
    for (uint32_t i = 0; i < expr->argument_count; i++) {
        const class part = argument(s, c, i);
        any |= s->nullable[part.expr];
        all &= s->nullable[part.expr];
        possible &= least_size(s, part) != NEVER;
        sum += least_size(s, part);
        smallest = CG_MIN(smallest, s->positive[part.expr]);
    }
    *nullable = expr->kind == CG_EXPR_UNION ? any : all;
    if (expr->kind == CG_EXPR_UNION || all)
        return smallest;
    return possible ? CG_MIN(sum, NEVER - 1) : NEVER;
}

static uint64_t positive_least(bool *nullable, const search *s, class c)
{
    const cg_expr *expr = expr_of(s, c);
    *nullable = expr->kind == CG_EXPR_EPSILON;
    if (expr->kind == CG_EXPR_ATOM)
        return 1;
    if (expr->kind == CG_EXPR_EXTERNAL)
        return external_least(&s->spec->symbols.items[expr->target]);
    if (expr->kind == CG_EXPR_UNION || expr->kind == CG_EXPR_PRODUCT)
        return list_least(nullable, s, c);
    if (expr->kind == CG_EXPR_EPSILON || expr->kind > CG_EXPR_POINTED)
        return NEVER;
    const uint32_t part = expr->kind == CG_EXPR_NAME
                              ? s->spec->equations.items[expr->target].expr
                              : argument(s, c, expr->argument_count - 1).expr;
    *nullable = expr->kind != CG_EXPR_POINTED && s->nullable[part];
    uint64_t times = 1;
    if (expr->kind == CG_EXPR_SUBST) {
        times = s->positive[argument(s, c, 0).expr];
    } else if (expr->kind >= CG_EXPR_SEQUENCE && expr->kind <= CG_EXPR_CYCLE) {
        const uint64_t fewest = fewest_members(expr);
        *nullable = fewest <= expr->greatest_card && (fewest == 0 || s->nullable[part]);
        times = fewest == 0 || s->nullable[part] ? 1 : CG_MIN(fewest, NEVER - 1);
        times = CG_MAX(fewest, 1) > expr->greatest_card ? NEVER : times;
    }
    return times == NEVER || s->positive[part] == NEVER
               ? NEVER
               : CG_MIN(times * s->positive[part], NEVER - 1);
}

static void find_least_sizes(search *s)
{
    const size_t count = s->spec->exprs.count;
    s->nullable = cg_alloc(count, sizeof *s->nullable);
    s->positive = cg_alloc(count, sizeof *s->positive);
    for (size_t i = 0; i < count; i++)
        s->positive[i] = NEVER;
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = 0; i < count; i++) {
            bool nullable = false;
            const uint64_t positive = positive_least(&nullable, s, (class){i, 0});
            changed |= nullable != s->nullable[i] || positive < s->positive[i];
            s->nullable[i] = nullable;
            s->positive[i] = CG_MIN(positive, s->positive[i]);
        }
    }
}

/* ---- Heads and prefixes ---- */

static const char *head_name(const search *s, const cg_expr *expr)
{
    static const char *const names[] = {
        [CG_EXPR_PRODUCT] = "Prod", [CG_EXPR_SEQUENCE] = "Sequence", [CG_EXPR_SET] = "Set",
        [CG_EXPR_CYCLE] = "Cycle",  [CG_EXPR_POWERSET] = "PowerSet", [CG_EXPR_POINTED] = "Pointed"};
    if (expr->kind <= CG_EXPR_EXTERNAL)
        return cg_map_key(&s->spec->symbol_names, expr->target);
    return expr->kind == CG_EXPR_POWERSET && s->spec->labelled ? "Set" : names[expr->kind];
}

static uint32_t times_entered(const search *s, uint32_t expr, uint32_t scope)
{
    uint32_t times = 0;
    for (; scope != 0; scope = subst_of(s, scope).scope)
        times += subst_of(s, scope).expr == expr;
    return times;
}

/* A recursive Subst is unfolded a few rounds beyond the scope of the union. */
static void add_heads(cg_map *heads, search *s, class c, uint32_t union_scope)
{
    const cg_expr *expr = expr_of(s, c);
    if (least_size(s, c) == NEVER || --s->steps_left < 0 ||
        times_entered(s, c.expr, c.scope) > times_entered(s, c.expr, union_scope) + HEAD_ROUNDS)
        return;
    if (step_inside(s, &c)) {
        add_heads(heads, s, c, union_scope);
    } else if (expr->kind == CG_EXPR_UNION) {
        for (uint32_t i = 0; i < expr->argument_count; i++)
            add_heads(heads, s, argument(s, c, i), union_scope);
    } else {
        cg_text head = {0};
        cg_text_printf(&head, "%s %u", head_name(s, expr), expr->argument_count);
        cg_map_add(heads, head.data, head.length);
        cg_text_clear(&head);
    }
}

static bool needs_prefix(search *s, class c, uint32_t branch)
{
    cg_map own = {0}, others = {0};
    for (uint32_t i = 0; i < expr_of(s, c)->argument_count; i++)
        add_heads(i == branch ? &own : &others, s, argument(s, c, i), c.scope);
    bool shared = false;
    for (uint32_t i = 0; i < cg_map_count(&own); i++)
        shared |= cg_map_find(&others, cg_map_key(&own, i), cg_map_key_length(&own, i)) != CG_NONE;
    cg_map_clear(&own);
    cg_map_clear(&others);
    return shared;
}

/* ---- Structures ---- */

static const structures *enumerate(search *s, class c, uint32_t size);

/* Takes the text, and leaves it empty. */
static void keep(search *s, structures *out, cg_text *text, const mpq_t weight)
{
    CG_PUSH(*out, {.text = cg_copy_string(text->data, text->length)});
    structure *kept = &out->items[out->count - 1];
    mpq_init(kept->weight);
    mpq_set(kept->weight, weight);
    cg_text_clear(text);
    s->steps_left--;
}

typedef struct {
    const structure *structure;
    uint32_t size;
    uint32_t labels; /* as bits from 0; none if unlabelled */
} member;

/* A constructor that is being filled. */
typedef struct {
    structures *out;
    class class;
    cg_expr_kind kind;
    uint64_t fewest, most;
    member members[MOST_MEMBERS];
} filling;

static int compare_members(const member *a, const member *b)
{
    if (a->labels)
        return __builtin_ctz(a->labels) - __builtin_ctz(b->labels);
    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return strcmp(a->structure->text, b->structure->text);
}

static bool is_least_rotation(const member *members, uint32_t count)
{
    for (uint32_t by = 1; by < count; by++) {
        int order = 0;
        for (uint32_t i = 0; i < count && order == 0; i++)
            order = compare_members(&members[i], &members[(i + by) % count]);
        if (order > 0)
            return false;
    }
    return true;
}

static bool may_follow(const filling *f, uint32_t index)
{
    if (index == 0 || f->kind == CG_EXPR_PRODUCT || f->kind == CG_EXPR_SEQUENCE)
        return true;
    const int order =
        compare_members(&f->members[f->kind == CG_EXPR_CYCLE ? 0 : index - 1], &f->members[index]);
    return order < 0 || (order == 0 && f->kind != CG_EXPR_POWERSET);
}

static bool is_label(char byte)
{
    return byte >= 1 && byte <= BRUTE_GREATEST_SIZE;
}

static void append_relabelled(cg_text *text, const member *m)
{
    for (const char *at = m->structure->text; *at; at++) {
        uint32_t labels = m->labels;
        for (char skipped = 1; is_label(*at) && skipped < *at; skipped++)
            labels &= labels - 1;
        cg_text_char(text, is_label(*at) ? (char)(1 + __builtin_ctz(labels)) : *at);
    }
}

static void finish(search *s, const filling *f, uint32_t count)
{
    if (count < f->fewest || (f->kind == CG_EXPR_CYCLE && !is_least_rotation(f->members, count)))
        return;
    cg_text text = {0};
    mpq_t weight;
    mpq_init(weight);
    mpq_set_ui(weight, 1, 1);
    cg_text_printf(&text, "%s(", head_name(s, expr_of(s, f->class)));
    for (uint32_t i = 0; i < count; i++) {
        cg_text_puts(&text, i ? "," : "");
        append_relabelled(&text, &f->members[i]);
        mpq_mul(weight, weight, f->members[i].structure->weight);
    }
    cg_text_char(&text, ')');
    keep(s, f->out, &text, weight);
    mpq_clear(weight);
}

static class member_class(const search *s, const filling *f, uint64_t index)
{
    return argument(s, f->class, f->kind == CG_EXPR_PRODUCT ? (uint32_t)index : 0);
}

static void fill(search *s, filling *f, uint32_t index, uint32_t room, uint32_t labels);

static void try_members(search *s, filling *f, uint32_t index, uint32_t room, uint32_t labels)
{
    member *next = &f->members[index];
    const structures *choices = enumerate(s, member_class(s, f, index), next->size);
    for (size_t i = 0; i < choices->count && --s->steps_left >= 0; i++) {
        next->structure = &choices->items[i];
        if (may_follow(f, index))
            fill(s, f, index + 1, room - next->size, labels & ~next->labels);
    }
}

static void fill(search *s, filling *f, uint32_t index, uint32_t room, uint32_t labels)
{
    if (room == 0)
        finish(s, f, index);
    if (index == MOST_MEMBERS)
        s->steps_left = -1;
    if (index == f->most || s->steps_left < 0)
        return;
    uint64_t reserved = 0;
    for (uint64_t i = index + 1; i < f->fewest && reserved <= room; i++)
        reserved += least_size(s, member_class(s, f, i));
    member *next = &f->members[index];
    for (next->size = index + 1 == f->most ? room : 0; next->size + reserved <= room;
         next->size++) {
        next->labels = labels;
        do {
            if (!s->spec->labelled || (uint32_t)__builtin_popcount(next->labels) == next->size)
                try_members(s, f, index, room, labels);
            next->labels = (next->labels - 1) & labels;
        } while (next->labels != labels);
    }
}

static void add_constructed(structures *out, search *s, class c, uint32_t size)
{
    const cg_expr *expr = expr_of(s, c);
    const bool is_product = expr->kind == CG_EXPR_PRODUCT;
    filling *f = cg_alloc(1, sizeof *f);
    f->out = out;
    f->class = c;
    f->kind = expr->kind;
    f->fewest = is_product ? expr->argument_count : fewest_members(expr);
    f->most = is_product ? expr->argument_count : expr->greatest_card;
    fill(s, f, 0, size, s->spec->labelled ? (1U << size) - 1 : 0);
    free(f);
}

static void add_leaves(structures *out, search *s, const cg_expr *expr, uint32_t size)
{
    const cg_symbol *symbol = &s->spec->symbols.items[expr->target];
    mpz_t count;
    mpz_init_set_ui(count, size == (expr->kind == CG_EXPR_ATOM));
    if (expr->kind == CG_EXPR_EXTERNAL)
        cg_external_count(count, symbol, size);
    for (uint32_t rank = 0; mpz_cmp_ui(count, rank) > 0 && s->steps_left >= 0; rank++) {
        cg_text text = {0};
        cg_text_puts(&text, head_name(s, expr));
        if (expr->kind == CG_EXPR_EXTERNAL)
            cg_text_printf(&text, "@%u/%u", size, rank);
        if (expr->kind == CG_EXPR_ATOM && s->spec->labelled)
            cg_text_puts(&text, "[\1]");
        keep(s, out, &text, symbol->weight);
    }
    mpz_clear(count);
}

static void add_wrapped(structures *out, search *s, const structures *inner, const char *before,
                        const char *after)
{
    for (size_t i = 0; i < inner->count && s->steps_left >= 0; i++) {
        cg_text text = {0};
        cg_text_printf(&text, "%s%s%s", before, inner->items[i].text, after);
        keep(s, out, &text, inner->items[i].weight);
    }
}

static void add_structures(structures *out, search *s, class c, uint32_t size)
{
    const cg_expr *expr = expr_of(s, c);
    cg_text before = {0};
    if (expr->kind <= CG_EXPR_EXTERNAL) {
        add_leaves(out, s, expr, size);
    } else if (expr->kind == CG_EXPR_UNION) {
        for (uint32_t i = 0; i < expr->argument_count; i++, before.length = 0) {
            if (needs_prefix(s, c, i))
                cg_text_printf(&before, "%u:", i + 1);
            add_wrapped(out, s, enumerate(s, argument(s, c, i), size), cg_text_string(&before), "");
        }
    } else if (expr->kind == CG_EXPR_POINTED) {
        for (uint32_t label = 1; label <= size; label++, before.length = 0) {
            cg_text_printf(&before, "Pointed[%c](", (char)label);
            add_wrapped(out, s, enumerate(s, argument(s, c, 0), size), cg_text_string(&before),
                        ")");
        }
    } else {
        add_constructed(out, s, c, size);
    }
    cg_text_clear(&before);
}

static const structures *enumerate(search *s, class c, uint32_t size)
{
    static const structures none = {0};
    do {
        if (size == 0 ? !s->nullable[c.expr] : least_positive(s, c) > size)
            return &none;
    } while (step_inside(s, &c));
    const uint32_t key[] = {c.expr, c.scope, size};
    const uint32_t id = cg_map_add(&s->known, key, sizeof key);
    if (id == s->lists.count) {
        CG_PUSH(s->lists, NULL);
        structures *list = cg_alloc(1, sizeof *list);
        add_structures(list, s, c, size);
        s->lists.items[id] = list;
    }
    CHECK_MSG(s->lists.items[id], "a class needs itself at size %u in %s", size, s->spec->source);
    return s->lists.items[id];
}

static void search_clear(search *s)
{
    for (size_t i = 0; i < s->lists.count; i++) {
        structures *list = s->lists.items[i];
        for (size_t j = 0; j < list->count; j++) {
            free(list->items[j].text);
            mpq_clear(list->items[j].weight);
        }
        free(list->items);
        free(list);
    }
    free(s->lists.items);
    cg_map_clear(&s->known);
    cg_map_clear(&s->scopes);
    free(s->nullable);
    free(s->positive);
}

static void publish(brute_list *list, const structures *found, const cg_spec *spec)
{
    *list = (brute_list){.weights = cg_alloc(found->count, sizeof *list->weights)};
    cg_text text = {0};
    for (size_t i = 0; i < found->count; i++, text.length = 0) {
        for (const char *at = found->items[i].text; *at; at++) {
            if (is_label(*at))
                cg_text_u64(&text, (uint64_t)*at);
            else
                cg_text_char(&text, *at);
        }
        CHECK_MSG(cg_map_add(&list->texts, text.data, text.length) == i,
                  "two structures read %s in %s", cg_text_string(&text), spec->source);
        mpq_init(list->weights[i]);
        mpq_set(list->weights[i], found->items[i].weight);
    }
    cg_text_clear(&text);
}

bool brute_enumerate(brute_list *list, const cg_spec *spec, uint32_t size, uint64_t most_steps)
{
    CHECK(size <= BRUTE_GREATEST_SIZE);
    search s = {.spec = spec, .steps_left = (int64_t)most_steps};
    find_least_sizes(&s);
    const structures *found =
        enumerate(&s, (class){spec->equations.items[spec->start].expr, 0}, size);
    const bool whole = s.steps_left >= 0;
    if (whole)
        publish(list, found, spec);
    search_clear(&s);
    return whole;
}

void brute_clear(brute_list *list)
{
    for (uint32_t i = 0; i < cg_map_count(&list->texts); i++)
        mpq_clear(list->weights[i]);
    free(list->weights);
    cg_map_clear(&list->texts);
}
