#include "parse/binary_rules.h"

#include "base/word.h"
#include "spec/characters.h"
#include "standard/builder.h"

enum { MAX_RULES = 50000000, BYTES_FOR_A_RULE = 200 };

/* The order halves a longer sequence of members that can be empty. */
enum { LONGEST_CHAIN = 32 };

/* An item, or a list of the members of the collection `item`. It is a map's key: no padding. */
typedef struct {
    uint64_t least_card, greatest_card;
    uint32_t item;
    enum { PART_ITEM, PART_SEQUENCE, PART_LABELLED_SET, PART_LABELLED_CYCLE } kind;
} part;

typedef struct {
    cg_rules *rules;
    cg_items items;
    int64_t greatest_size;
    cg_map parts;
    CG_ARRAY(uint32_t) part_rules;
    cg_text spelling;
} converter;

static uint32_t add_rule(converter *c, cg_rule rule)
{
    CG_PUSH(c->rules->list, rule);
    return (uint32_t)c->rules->list.count - 1;
}

static bool is_nullable(const converter *c, uint32_t rule)
{
    return cg_rule_at(c->rules, rule)->nullable;
}

static uint32_t add_unary(converter *c, cg_rule rule)
{
    rule.nullable = is_nullable(c, rule.left);
    return rule.left == CG_NOTHING_RULE ? CG_NOTHING_RULE : add_rule(c, rule);
}

static uint32_t add_union(converter *c, uint32_t left, uint32_t right)
{
    return add_rule(c, (cg_rule){.kind = CG_RULE_UNION,
                                 .left = left,
                                 .right = right,
                                 .nullable = is_nullable(c, left) || is_nullable(c, right)});
}

static uint32_t add_product(converter *c, uint32_t left, uint32_t right, bool boxed)
{
    if (left == CG_NOTHING_RULE || right == CG_NOTHING_RULE)
        return CG_NOTHING_RULE;
    return add_rule(c, (cg_rule){.kind = CG_RULE_PRODUCT,
                                 .left = left,
                                 .right = right,
                                 .nullable = is_nullable(c, left) && is_nullable(c, right),
                                 .boxed = boxed});
}

/* An alias that is defined later, so that nothing recurses on depth. */
static uint32_t want(converter *c, part wanted, bool nullable)
{
    const uint32_t id = cg_map_add(&c->parts, &wanted, sizeof wanted);
    if (id == c->part_rules.count)
        CG_PUSH(c->part_rules, add_rule(c, (cg_rule){.kind = CG_RULE_ALIAS, .nullable = nullable}));
    return c->part_rules.items[id];
}

static uint32_t want_item(converter *c, uint32_t id)
{
    const cg_item *item = &c->items.list.items[id];
    return item->too_large ? CG_NOTHING_RULE : want(c, (part){.item = id}, item->least.nullable);
}

static uint32_t want_child(converter *c, uint32_t item, uint32_t index)
{
    return want_item(c, cg_item_child(&c->items, item, index).item);
}

/* A bound that no input of the greatest size can pass is dropped. */
static uint32_t want_list(converter *c, part list)
{
    const uint32_t member = want_child(c, list.item, 0);
    if (list.least_card > list.greatest_card)
        return CG_NOTHING_RULE;
    if (list.greatest_card == 0 || member == CG_NOTHING_RULE)
        return list.least_card == 0 ? CG_EMPTY_RULE : CG_NOTHING_RULE;
    if (!is_nullable(c, member) && list.greatest_card != CG_UNBOUNDED &&
        list.greatest_card > CG_MAX(list.least_card, (uint64_t)c->greatest_size)) {
        list.greatest_card = CG_UNBOUNDED;
        c->rules->greatest_size = c->greatest_size;
    }
    return want(c, list, list.least_card == 0 || is_nullable(c, member));
}

static uint32_t want_sequence(converter *c, uint32_t item, uint64_t least, uint64_t greatest)
{
    return want_list(c, (part){least, greatest, item, PART_SEQUENCE});
}

/* The first `leading` members, and then the others. */
static uint32_t cut_list(converter *c, part list, uint64_t leading)
{
    part rest = list;
    rest.least_card -= CG_MIN(list.least_card, leading);
    rest.greatest_card -= list.greatest_card == CG_UNBOUNDED ? 0 : leading;
    if (list.kind == PART_LABELLED_CYCLE)
        rest.kind = PART_SEQUENCE;
    const uint32_t left = want_sequence(c, list.item, leading, leading);
    return add_product(c, left, want_list(c, rest), list.kind != PART_SEQUENCE);
}

static uint32_t define_member(converter *c, uint32_t item)
{
    const cg_expr_kind constructor = c->items.list.items[item].kind;
    const uint32_t member = want_child(c, item, 0);
    if (c->items.spec->labelled || !cg_is_unordered(constructor))
        return member;
    c->rules->has_unordered = true;
    return add_unary(c,
                     (cg_rule){.kind = CG_RULE_MEMBER, .constructor = constructor, .left = member});
}

static uint32_t define_list(converter *c, part list)
{
    if (list.least_card == 1 && list.greatest_card == 1)
        return define_member(c, list.item);
    if (list.least_card > (uint64_t)c->greatest_size && list.kind == PART_LABELLED_SET) {
        c->rules->greatest_size = c->greatest_size;
        return CG_NOTHING_RULE;
    }
    if (list.least_card > 0)
        return cut_list(c, list, list.kind == PART_SEQUENCE ? cg_left_factors(list.least_card) : 1);
    if (is_nullable(c, want_child(c, list.item, 0)) && list.greatest_card > LONGEST_CHAIN) {
        const uint64_t half = (list.greatest_card + 1) / 2;
        const uint32_t shorter = want_sequence(c, list.item, 0, half - 1);
        return add_union(c, shorter, cut_list(c, list, half));
    }
    list.least_card = 1;
    return add_union(c, CG_EMPTY_RULE, want_list(c, list));
}

/* The children in [first, end) of a union or a product. The recursion is logarithmic. */
static uint32_t define_children(converter *c, uint32_t item, uint32_t first, uint32_t end)
{
    const bool is_union = c->items.list.items[item].kind == CG_EXPR_UNION;
    if (end - first == 1) {
        const uint32_t child = want_child(c, item, first);
        return cg_item_child(&c->items, item, first).prefixed
                   ? add_unary(c,
                               (cg_rule){.kind = CG_RULE_PREFIX, .left = child, .value = first + 1})
                   : child;
    }
    const uint32_t half = is_union ? (end - first) / 2 : (uint32_t)cg_left_factors(end - first);
    const uint32_t left = define_children(c, item, first, first + half);
    const uint32_t right = define_children(c, item, first + half, end);
    return is_union ? add_union(c, left, right) : add_product(c, left, right, false);
}

static uint32_t add_terminal(converter *c, uint32_t symbol, uint32_t code, size_t spelled)
{
    return add_rule(c, (cg_rule){.kind = CG_RULE_TERMINAL,
                                 .symbol = symbol,
                                 .value = code,
                                 .spelled = (uint32_t)spelled});
}

/* Extends a chain of terminals, or CG_EMPTY_RULE, by the characters of the bytes. */
static uint32_t spell_out(converter *c, uint32_t chain, uint32_t symbol, const char *bytes,
                          size_t length)
{
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        const size_t used = cg_read_code(&code, bytes + at, length - at);
        const uint32_t next = add_terminal(c, symbol, code, at);
        chain = chain == CG_EMPTY_RULE ? next : add_product(c, chain, next, false);
        at += used;
    }
    return chain;
}

static uint32_t define_leaf(converter *c, uint32_t item)
{
    const cg_lexicon *lexicon = c->rules->lexicon;
    const uint32_t symbol = cg_item_expr(&c->items, item)->target;
    const cg_expr_kind kind = c->items.list.items[item].kind;
    uint32_t chain = CG_EMPTY_RULE;
    if (kind == CG_EXPR_ATOM && !lexicon->whole_atoms) {
        c->spelling.length = 0;
        cg_spell_atom(&c->spelling, lexicon->spec, symbol);
        chain = spell_out(c, chain, symbol, c->spelling.data, c->spelling.length);
    } else if (kind != CG_EXPR_EPSILON) {
        chain = add_terminal(c, symbol, lexicon->symbol_codes[symbol], 0);
    }
    if (kind != CG_EXPR_EPSILON && !lexicon->whole_atoms)
        chain = spell_out(c, chain, CG_NONE, lexicon->separator, lexicon->separator_length);
    return add_unary(c, (cg_rule){.kind = CG_RULE_LEAF, .left = chain, .symbol = symbol});
}

static uint32_t define_item(converter *c, uint32_t id)
{
    const cg_item *item = &c->items.list.items[id];
    if (item->kind < CG_EXPR_NAME)
        return define_leaf(c, id);
    uint32_t inside = CG_NOTHING_RULE;
    if (cg_is_collection(item->kind)) {
        const cg_expr *expr = cg_item_expr(&c->items, id);
        part list = {cg_least_card(expr), expr->greatest_card, id, PART_SEQUENCE};
        if (c->items.spec->labelled && cg_is_unordered(item->kind))
            list.kind = item->kind == CG_EXPR_CYCLE ? PART_LABELLED_CYCLE : PART_LABELLED_SET;
        inside = want_list(c, list);
    } else {
        inside = define_children(c, id, 0, item->child_count);
    }
    if (!cg_traits_of(item->kind)->printed)
        return inside;
    return add_unary(c, (cg_rule){.kind = CG_RULE_HEAD, .constructor = item->kind, .left = inside});
}

static cg_status check_leaf(const converter *c, uint32_t id, cg_error *error)
{
    const cg_expr_kind kind = c->items.list.items[id].kind;
    const cg_expr *expr = cg_item_expr(&c->items, id);
    const cg_spec *spec = c->items.spec;
    if (kind == CG_EXPR_EXTERNAL && spec->symbols.items[expr->target].box.count)
        return cg_fail(error, CG_ERROR_UNSUPPORTED,
                       "'%.80s' is a black box, whose structures cannot be read",
                       cg_map_key(&spec->symbol_names, expr->target));
    if (kind == CG_EXPR_ATOM && !c->rules->lexicon->whole_atoms &&
        strcmp(cg_map_key(&spec->symbol_names, expr->target), "\"\"") == 0)
        return cg_fail_at(error, CG_ERROR_UNSUPPORTED, expr->line, expr->column,
                          "the atom \"\" has size 1 and leaves no trace in a text; write Epsilon");
    return CG_OK;
}

static cg_status define_parts(converter *c, uint64_t max_memory, cg_error *error)
{
    for (uint32_t id = 0; id < c->part_rules.count; id++) {
        part next;
        memcpy(&next, cg_map_key(&c->parts, id), sizeof next);
        CG_TRY(check_leaf(c, next.item, error));
        const uint32_t rule =
            next.kind == PART_ITEM ? define_item(c, next.item) : define_list(c, next);
        c->rules->list.items[c->part_rules.items[id]].left = rule;
        CG_TRY(cg_check_memory((double)c->rules->list.count * BYTES_FOR_A_RULE, max_memory, error));
        if (c->rules->list.count > MAX_RULES)
            return cg_fail(error, CG_ERROR_LIMIT,
                           "reading text needs more than %d rules; lower the bounds on card",
                           MAX_RULES);
    }
    return CG_OK;
}

static void find_rules_with_text(cg_rules *rules)
{
    cg_digraph uses = {0};
    bool *has_text = cg_alloc(rules->list.count, sizeof *has_text);
    for (uint32_t id = 0; id < rules->list.count; id++) {
        const cg_rule *rule = cg_rule_at(rules, id);
        has_text[id] = rule->kind == CG_RULE_TERMINAL;
        cg_digraph_add_edge(&uses, rule->left);
        cg_digraph_add_edge(&uses, rule->right);
        cg_digraph_end_vertex(&uses);
    }
    cg_digraph_mark_users(has_text, &uses);
    for (uint32_t id = 0; id < rules->list.count; id++)
        rules->list.items[id].has_text = has_text[id];
    free(has_text);
    cg_digraph_clear(&uses);
}

static bool has_one_empty(const cg_rules *rules, const cg_rule *rule)
{
    const cg_rule *left = cg_rule_at(rules, rule->left), *right = cg_rule_at(rules, rule->right);
    if (rule->kind == CG_RULE_UNION)
        return (left->one_empty && !right->nullable) || (right->one_empty && !left->nullable);
    if (rule->kind == CG_RULE_PRODUCT)
        return left->one_empty && right->one_empty;
    return rule->kind == CG_RULE_EMPTY || (rule->nullable && left->one_empty);
}

/* The specification is well founded, so a rule can derive itself only through a PowerSet that the
 * rules allow to repeat a member of size 0. */
static cg_status sort_rules(cg_rules *rules, cg_error *error)
{
    cg_digraph graph = {0};
    for (uint32_t id = 0; id < rules->list.count; id++) {
        const cg_rule *rule = cg_rule_at(rules, id);
        if (rule->kind != CG_RULE_PRODUCT || cg_rule_at(rules, rule->right)->nullable)
            cg_digraph_add_edge(&graph, rule->left);
        if (rule->kind != CG_RULE_PRODUCT || cg_rule_at(rules, rule->left)->nullable)
            cg_digraph_add_edge(&graph, rule->right);
        cg_digraph_end_vertex(&graph);
    }
    cg_components components = cg_digraph_components(&graph);
    bool has_cycle = false;
    for (uint32_t id = 0; id < rules->list.count; id++)
        has_cycle |= components.on_cycle[id] && cg_rule_at(rules, id)->has_text;
    rules->order = components.order;
    components.order = NULL;
    cg_components_clear(&components);
    cg_digraph_clear(&graph);
    for (size_t i = 0; i < rules->list.count; i++) {
        cg_rule *rule = &rules->list.items[rules->order[i]];
        rule->one_empty = has_one_empty(rules, rule);
    }
    if (!has_cycle)
        return CG_OK;
    return cg_fail(error, CG_ERROR_UNSUPPORTED,
                   "a PowerSet holds its own class beside members of size 0, and such a class "
                   "cannot be read from text; give the structure as a term");
}

cg_status cg_rules_init(cg_rules *rules, const cg_lexicon *lexicon, int64_t greatest_size,
                        uint64_t max_memory, cg_error *error)
{
    const cg_spec *spec = lexicon->spec;
    *rules = (cg_rules){.lexicon = lexicon,
                        .greatest_size = cg_spec_has_subst(spec) ? greatest_size : CG_MAX_SIZE};
    converter c = {.rules = rules, .greatest_size = greatest_size};
    cg_status status = cg_items_init(&c.items, spec, rules->greatest_size, false, error);
    if (status == CG_OK) {
        add_rule(&c, (cg_rule){.kind = CG_RULE_NOTHING});
        add_rule(&c, (cg_rule){.kind = CG_RULE_EMPTY, .nullable = true});
        const uint32_t start = want_item(&c, c.items.of_equation[spec->start]);
        rules->start = add_rule(
            &c,
            (cg_rule){.kind = CG_RULE_ALIAS, .left = start, .nullable = is_nullable(&c, start)});
        status = define_parts(&c, max_memory, error);
    }
    if (status == CG_OK) {
        find_rules_with_text(rules);
        status = sort_rules(rules, error);
    }
    cg_items_clear(&c.items);
    cg_map_clear(&c.parts);
    free(c.part_rules.items);
    cg_text_clear(&c.spelling);
    return status;
}

void cg_rules_clear(cg_rules *rules)
{
    free(rules->list.items);
    free(rules->order);
    *rules = (cg_rules){0};
}

/* ---- Terminals ---- */

/* NULL for a terminal of one code. */
static const cg_symbol *characters_of(const cg_rules *rules, const cg_rule *terminal)
{
    if (terminal->symbol == CG_NONE)
        return NULL;
    const cg_symbol *symbol = &rules->lexicon->spec->symbols.items[terminal->symbol];
    return symbol->kind == CG_EXPR_CHARACTERS ? symbol : NULL;
}

uint32_t cg_terminal_range_count(const cg_rules *rules, const cg_rule *terminal)
{
    const cg_symbol *characters = characters_of(rules, terminal);
    return characters ? (uint32_t)characters->ranges.count : 1;
}

cg_code_range cg_terminal_range(const cg_rules *rules, const cg_rule *terminal, uint32_t index)
{
    const cg_symbol *characters = characters_of(rules, terminal);
    return characters ? characters->ranges.items[index]
                      : (cg_code_range){.first = terminal->value, .last = terminal->value};
}

bool cg_terminal_matches(const cg_rules *rules, const cg_rule *terminal, uint32_t code)
{
    const cg_symbol *characters = characters_of(rules, terminal);
    return characters ? cg_character_rank(characters, code) != CG_NONE : code == terminal->value;
}

uint32_t *cg_rules_boundaries(uint32_t *count, const cg_rules *rules)
{
    CG_ARRAY(uint32_t) codes = {0};
    CG_PUSH(codes, 0);
    for (uint32_t id = 0; id < rules->list.count; id++) {
        const cg_rule *rule = cg_rule_at(rules, id);
        if (rule->kind != CG_RULE_TERMINAL)
            continue;
        for (uint32_t i = 0; i < cg_terminal_range_count(rules, rule); i++) {
            CG_PUSH(codes, cg_terminal_range(rules, rule, i).first);
            CG_PUSH(codes, cg_terminal_range(rules, rule, i).last + 1);
        }
    }
    qsort(codes.items, codes.count, sizeof *codes.items, cg_compare_u32);
    *count = 1;
    for (size_t i = 1; i < codes.count; i++)
        if (codes.items[i] != codes.items[*count - 1])
            codes.items[(*count)++] = codes.items[i];
    return codes.items;
}
