/* The reader knows only the spelling that the tools print. If it fails, the text is tidied into
 * that spelling and read again. So the common case pays nothing for white space. */
#include "base/text.h"
#include "term/term.h"
#include "term/tidy.h"
#include "text/utf8.h"

#define LONGEST_TEXT (UINT32_MAX - 1)

typedef struct {
    const char *text;
    uint32_t length;
    uint32_t at;
    bool tidied;
    const char *problem; /* what is wrong at `at` */
    const char *empty;   /* or the name of a constructor there that lacks members */
} reader;

static inline char peek(const reader *in)
{
    return in->at < in->length ? in->text[in->at] : (char)0;
}

static inline bool take(reader *in, char byte)
{
    const bool found = peek(in) == byte;
    in->at += found;
    return found;
}

static inline bool refuse(reader *in, const char *problem)
{
    in->problem = problem;
    return false;
}

static inline bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

/* Passes over digits. 0 unless they spell a number from 1 to 2^32 - 1 with no leading zero. */
static inline uint32_t read_number(reader *in)
{
    const uint32_t first = in->at;
    uint64_t value = 0;
    for (; is_digit(peek(in)); in->at++)
        value = 10 * value + (uint64_t)(in->text[in->at] - '0');
    const bool plain =
        value && value <= UINT32_MAX && in->at - first <= 10 && in->text[first] != '0';
    return plain ? (uint32_t)value : 0;
}

/* Stops at a byte beyond ASCII until the text is tidied, since it may be a space or a quote. */
static inline void skip_name(reader *in)
{
    for (char byte; cg_term_is_name_byte(byte = peek(in)); in->at++)
        if ((byte & 0x80) && !in->tidied)
            return;
}

static inline bool read_prefixes(reader *in)
{
    while (is_digit(peek(in))) {
        const uint32_t first = in->at;
        const uint32_t position = read_number(in);
        if (!take(in, ':')) {
            in->at = first;
            break;
        }
        if (position == 0) {
            in->at = first;
            return refuse(in, "expected the position of a union's branch, counted from 1");
        }
    }
    return true;
}

/* Escapes have several spellings, so any escape sends the text to be tidied. */
static inline bool read_quoted(reader *in)
{
    const uint32_t first = in->at++;
    while (!take(in, '"')) {
        const char byte = peek(in);
        size_t used = 1;
        if (in->at == in->length) {
            in->at = first;
            return refuse(in, "this quote is not closed; end the atom with \"");
        }
        if (!in->tidied && (byte == '\\' || (unsigned char)byte - 0x21U > 0x7E - 0x21))
            return false;
        if (byte == '\\' && cg_escaped_byte(&used, in->text + in->at, in->length - in->at) < 0)
            return refuse(in, "unknown escape; write \\\\, \\\" or \\x and two hexadecimal digits");
        in->at += (uint32_t)used;
    }
    return true;
}

static inline bool read_brackets(reader *in, uint32_t *label)
{
    while (take(in, '[')) {
        const uint32_t first = in->at;
        *label = read_number(in);
        if (in->at > first && take(in, ']'))
            continue;
        *label = 0;
        do {
            take(in, '-');
            skip_name(in);
        } while (take(in, ','));
        if (in->at == first)
            return refuse(in, "expected a label or an index after '['");
        if (!take(in, ']')) {
            in->at = first - 1;
            return refuse(in, "this '[' is not closed; write a label as in Z[3]");
        }
    }
    return true;
}

static inline bool read_external(reader *in)
{
    const uint32_t first = in->at;
    if (read_number(in) && take(in, '/')) {
        const uint32_t rank = in->at;
        read_number(in);
        if (in->at == rank + 1 || (in->at > rank && in->text[rank] != '0'))
            return true;
    }
    in->at = first;
    return refuse(in, "expected SIZE/RANK after '@', as in P@3/0, with a size from 1");
}

/* Reads up to, but not including, the '(' of a head. */
static inline bool read_node(reader *in, cg_term_node *node)
{
    *node = (cg_term_node){.start = in->at, .kind = CG_EXPR_NAME};
    if (!read_prefixes(in))
        return false;
    node->name = in->at;
    if (peek(in) == '"') {
        node->kind = CG_EXPR_ATOM;
        if (!read_quoted(in))
            return false;
    } else {
        if (peek(in) == '-' && in->at + 1 < in->length && is_digit(in->text[in->at + 1]))
            in->at++;
        skip_name(in);
        if (in->at == node->name)
            return refuse(in, "expected an atom or a constructor, as in Prod(Z,Set(Z,Z))");
    }
    const uint32_t bare_length = in->at - node->name;
    if (!read_brackets(in, &node->label))
        return false;
    if (node->kind == CG_EXPR_NAME && peek(in) == '(') {
        node->kind = cg_printed_kind(in->text + node->name, bare_length);
        if (node->kind == CG_EXPR_POINTED && node->label == 0)
            return refuse(in, "Pointed needs the label that it marks, as in Pointed[3](...)");
        if (node->kind != CG_EXPR_POINTED && in->at - node->name != bare_length)
            node->kind = CG_EXPR_TUPLE;
    } else if (node->kind == CG_EXPR_NAME && take(in, '@')) {
        node->kind = CG_EXPR_EXTERNAL;
        node->label = 0;
        if (!read_external(in))
            return false;
    }
    node->length = in->at - node->name;
    return true;
}

/* A leaf of one letter with a label. */
static inline bool read_labelled_letter(reader *in, cg_term_node *node)
{
    reader ahead = *in;
    ahead.at += 2;
    node->label = read_number(&ahead);
    if (!node->label || !take(&ahead, ']') || (peek(&ahead) != ',' && peek(&ahead) != ')'))
        return false;
    node->length = ahead.at - in->at;
    in->at = ahead.at;
    return true;
}

/* The commonest nodes, read with few tests: a leaf of one letter, and a constructor's head. */
static inline bool read_common_node(reader *in, cg_term_node *node)
{
    const char *text = in->text + in->at;
    const uint32_t left = in->length - in->at;
    if (left < 2)
        return false;
    *node = (cg_term_node){.start = in->at, .name = in->at, .length = 1, .kind = CG_EXPR_NAME};
    const bool is_letter = ((unsigned char)text[0] | 0x20U) - 'a' < 26;
    if (is_letter && (text[1] == ',' || text[1] == ')')) {
        in->at++;
        return true;
    }
    if (is_letter && text[1] == '[')
        return read_labelled_letter(in, node);
#pragma GCC unroll 32
    for (cg_expr_kind kind = CG_EXPR_PRODUCT; kind < CG_EXPR_TUPLE; kind++) {
        const cg_traits *traits = cg_traits_of(kind);
        const uint32_t length = traits->name_length;
        if (traits->printed && kind != CG_EXPR_POINTED && length < left && text[length] == '(' &&
            memcmp(text, traits->name, length) == 0) {
            node->kind = kind;
            node->length = length;
            in->at += length;
            return true;
        }
    }
    return false;
}

static inline bool check_arity(reader *in, const cg_term_node *node)
{
    if (node->kind == CG_EXPR_POINTED && node->arity != 1) {
        in->at = node->name;
        return refuse(in, "Pointed takes exactly one structure");
    }
    if (node->arity == 0 && cg_traits_of(node->kind)->least_card > 0) {
        in->at = node->name;
        in->empty = cg_constructor_name(node->kind);
        return false;
    }
    return true;
}

static inline bool refuse_follower(reader *in, const cg_term_node *open)
{
    if (!open && peek(in) == ')')
        return refuse(in, "this ')' closes nothing; remove it");
    if (!open)
        return refuse(in, "text after the end of the structure; give one structure a line, and "
                          "cut away other fields");
    if (in->at < in->length)
        return refuse(in, "expected ',' or ')'");
    in->at = open->name + open->length;
    return refuse(in, "this '(' is not closed; the line may have been cut short");
}

static inline bool read_tree(reader *in, cg_term *term)
{
    uint32_t open = CG_NO_PARENT;
    for (uint32_t count = 0;;) {
        CG_RESERVE(term->nodes, (size_t)count + 1);
        cg_term_node *nodes = term->nodes.items;
        cg_term_node *node = &nodes[count++];
        if (!read_common_node(in, node) && !read_node(in, node))
            return false;
        node->end = count;
        node->parent = open;
        if (open != CG_NO_PARENT)
            nodes[open].arity++;
        if (!cg_term_is_leaf(node)) {
            open = count - 1;
            in->at++;
            if (peek(in) != ')')
                continue;
        }
        while (open != CG_NO_PARENT && take(in, ')')) {
            node = &nodes[open];
            open = node->parent;
            node->end = count;
            if (!check_arity(in, node))
                return false;
        }
        if (open == CG_NO_PARENT) {
            term->nodes.count = count;
            return in->at == in->length || refuse_follower(in, NULL);
        }
        if (!take(in, ','))
            return refuse_follower(in, &nodes[open]);
    }
}

static cg_status parse(cg_term *term, const char *source, size_t length, bool printed,
                       cg_error *error)
{
    term->text = term->source = source;
    term->length = term->source_length = length;
    for (bool tidied = false; term->length <= LONGEST_TEXT; tidied = true) {
        reader in = {
            .text = term->text, .length = (uint32_t)term->length, .tidied = tidied || printed};
        if (read_tree(&in, term))
            return CG_OK;
        term->nodes.count = 0;
        if (tidied && in.empty)
            return cg_fail_at(error, CG_ERROR_INPUT, 0, cg_term_column(term, in.at),
                              "a %s is never empty", in.empty);
        if (tidied)
            return cg_fail_at(error, CG_ERROR_INPUT, 0, cg_term_column(term, in.at), "%s",
                              in.problem);
        cg_term_tidy(&term->tidied, source, length, LONGEST_TEXT);
        term->text = cg_text_string(&term->tidied);
        term->length = term->tidied.length;
    }
    return cg_fail(error, CG_ERROR_LIMIT, "a structure's text must be shorter than 4 GiB");
}

cg_status cg_term_parse(cg_term *term, const char *source, size_t length, cg_error *error)
{
    return parse(term, source, length, false, error);
}

cg_status cg_term_parse_printed(cg_term *term, const char *source, size_t length, cg_error *error)
{
    return parse(term, source, length, true, error);
}
