#include "text/utf8.h"

#include "base/text.h"

uint64_t cg_utf8_column(const char *line, size_t offset)
{
    uint64_t column = 1;
    for (size_t i = 0; i < offset; i++)
        column += !cg_utf8_continues(line[i]);
    return column;
}

size_t cg_utf8_offset(const char *line, size_t length, uint64_t column)
{
    uint64_t seen = 0;
    for (size_t i = 0; i < length; i++)
        if (!cg_utf8_continues(line[i]) && ++seen >= column)
            return i;
    return length;
}

size_t cg_utf8_decode(uint32_t *character, const char *bytes, size_t length)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t lead = (unsigned char)bytes[0];
    *character = lead;
    if (lead < 0x80)
        return 1;
    const size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || size > length)
        return 0;
    uint32_t value = lead & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if (!cg_utf8_continues(bytes[i]))
            return 0;
        value = value << 6 | ((unsigned char)bytes[i] & 0x3FU);
    }
    *character = value;
    const bool surrogate = value >= 0xD800 && value <= 0xDFFF;
    return value < least[size] || value > 0x10FFFF || surrogate ? 0 : size;
}

void cg_utf8_append(cg_text *out, uint32_t character)
{
    if (character < 0x80) {
        cg_text_char(out, (char)character);
        return;
    }
    const uint32_t tail = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    cg_text_char(out, (char)((0xFF80U >> tail & 0xFF) | character >> 6 * tail));
    for (uint32_t i = tail; i-- > 0;)
        cg_text_char(out, (char)(0x80 | (character >> 6 * i & 0x3F)));
}

static int hex_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    const int lower = digit | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

int cg_escaped_byte(size_t *used, const char *text, size_t length)
{
    if (length >= 2 && (text[1] == '"' || text[1] == '\\')) {
        *used = 2;
        return text[1];
    }
    if (length < 4 || text[1] != 'x' || hex_value(text[2]) < 0 || hex_value(text[3]) < 0)
        return -1;
    *used = 4;
    return 16 * hex_value(text[2]) + hex_value(text[3]);
}

size_t cg_quoted_byte(char *byte, const char *text, size_t length)
{
    *byte = text[0];
    if (text[0] == '"')
        return length > 1 && text[1] == '"' ? 2 : 0;
    size_t used = 1;
    const int escaped = text[0] == '\\' ? cg_escaped_byte(&used, text, length) : -1;
    if (escaped >= 0)
        *byte = (char)escaped;
    return used;
}
