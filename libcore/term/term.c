#include "term/term.h"

#include "base/text.h"
#include "term/tidy.h"
#include "text/utf8.h"

void cg_term_clear(cg_term *term)
{
    free(term->nodes.items);
    cg_text_clear(&term->tidied);
    *term = (cg_term){0};
}

uint64_t cg_term_column(const cg_term *term, size_t offset)
{
    if (term->text != term->source) {
        cg_text scratch = {0};
        offset = cg_term_tidy(&scratch, term->source, term->source_length, offset);
        cg_text_clear(&scratch);
    }
    return cg_utf8_column(term->source, offset);
}

cg_brief cg_term_brief(const cg_term *term, const cg_term_node *node)
{
    cg_brief brief = {{0}};
    const char *name = term->text + node->name;
    size_t length = node->length;
    if (length >= sizeof brief.text) {
        length = sizeof brief.text - sizeof "...";
        while (length && cg_utf8_continues(name[length]))
            length--;
        memcpy(brief.text + length, "...", sizeof "...");
    }
    memcpy(brief.text, name, length);
    return brief;
}

cg_term_external cg_term_split_external(const cg_term *term, const cg_term_node *node)
{
    const char *name = term->text + node->name;
    cg_term_external parts = {0};
    while (name[parts.name_length] != '@')
        parts.name_length++;
    uint32_t at = parts.name_length + 1;
    for (; name[at] != '/'; at++)
        parts.size = 10 * parts.size + (uint32_t)(name[at] - '0');
    parts.rank = name + at + 1;
    parts.rank_length = node->length - at - 1;
    return parts;
}

void cg_term_unquote(cg_text *out, const cg_term *term, const cg_term_node *node)
{
    const char *name = term->text + node->name;
    for (size_t at = 1; name[at] != '"';) {
        size_t used = 1;
        if (name[at] == '\\')
            cg_text_char(out, (char)cg_escaped_byte(&used, name + at, node->length - at));
        else
            cg_text_char(out, name[at]);
        at += used;
    }
}
