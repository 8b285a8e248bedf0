/* The reader gives the same lines for every way of saving a text, however the bytes arrive. The
 * encodings come from iconv. */
#include "text/reader.h"
#include "base/random.h"
#include "base/text.h"
#include "support/check.h"
#include "text/utf8.h"

#include <iconv.h>
#include <unistd.h>

/* Sends the bytes through a pipe in pieces, and takes the lines that are ready after each. A line's
 * number is shown by its place: empty lines fill the gaps. */
static void read_in_pieces(cg_text *out, const cg_text *bytes, cg_rng *rng, uint64_t longest)
{
    int ends[2];
    CHECK(pipe(ends) == 0);
    cg_reader *reader = cg_reader_from_fd(ends[0]);
    uint64_t number = 1;
    for (size_t sent = 0, piece = 1; piece > 0; sent += piece) {
        piece = 1 + cg_rng_word_below(rng, longest);
        piece = CG_MIN(piece, bytes->length - sent);
        CHECK(piece ? write(ends[1], bytes->data + sent, piece) == (ssize_t)piece
                    : close(ends[1]) == 0);
        cg_line line, lines;
        while (cg_reader_ready(reader) &&
               cg_reader_batch(&lines, reader, cg_rng_word_below(rng, 99)))
            for (; cg_batch_line(&line, &lines); number++) {
                for (; number < line.number; number++)
                    cg_text_char(out, '\n');
                cg_text_append(out, line.text, line.length + 1);
            }
    }
    cg_reader_free(reader);
    close(ends[0]);
}

static void check_reads_as(const cg_text *bytes, const char *expected, cg_rng *rng)
{
    cg_text found = {0};
    cg_error error;
    CHECK_OK(cg_decode(&found, bytes->data, bytes->length, &error));
    CHECK_MSG(strcmp(cg_text_string(&found), expected) == 0, "[%s], not [%s]", found.data,
              expected);
    for (uint64_t longest = 1; longest < 1000; longest *= 30) {
        found.length = 0;
        read_in_pieces(&found, bytes, rng, longest);
        CHECK_MSG(strcmp(cg_text_string(&found), expected) == 0, "in pieces [%s], not [%s]",
                  found.data, expected);
    }
    cg_text_clear(&found);
}

static void test_examples(void)
{
    static const char *const examples[][2] = {
        {"", ""},
        {"\xEF\xBB\xBF", ""},
        {"\n\r\n\r\r\n", "\n\n\n\n"},
        {"a\u00A0b \"c\u00A0d\"\u202Fe", "a b \"c\u00A0d\" e\n"},
        {"\u201Ca\u00A0b\u201D \u201Ec\u201C \"\u201Cd\u201D\"",
         "\"a\u00A0b\" \"c\" \"\u201Cd\u201D\"\n"},
        {"\"a\\\"\u00A0\"\u00A0", "\"a\\\"\u00A0\" \n"},
        {"\u2018a\u2019 O\u2019Neil", "'a' O\u2019Neil\n"},
        {"a\n\uFEFFb\u200B", "a\nb\n"},
        {"\x93\xE9\x94\xA0\x80\n\u00E9", "\"\u00E9\" \u20AC\n\u00E9\n"},
        {"\xC0\x80 \xED\xA0\x80", "\u00C0\u20AC \u00ED \u20AC\n"},
        {"# c\n\n> a := 1;\r\n>\r\n  > b\nc > 1", "# c\n\na := 1;\n\nb\nc > 1\n"},
        {">\u00A0a", "a\n"},
        {"\u00A0\n>\u00A0a", " \na\n"},
        {"Set(Z, card\n> 1)", "Set(Z, card\n> 1)\n"},
        {"12\\\n   34\\\r\n56\n7", "123456\n\n\n7\n"},
        {"> 1\\\r> 2\r3", "12\n\n3\n"},
        {"a\\\nb 1\\", "a\\\nb 1\\\n"},
        {"\xFF\xFE\x01\xD8\x01\x01\x01\xDC\x01", "\uFFFD\u0101\uFFFD\uFFFD\n"}};
    for (size_t i = 0; i < CG_COUNT_OF(examples); i++) {
        cg_rng rng;
        cg_rng_init(&rng, 1, i);
        cg_text bytes = {0};
        cg_text_puts(&bytes, examples[i][0]);
        check_reads_as(&bytes, examples[i][1], &rng);
        cg_text_clear(&bytes);
    }
}

static void convert(cg_text *out, const cg_text *text, const char *encoding)
{
    iconv_t converter = iconv_open(encoding, "UTF-8");
    char *from = text->data, *to = cg_text_reserve(out, 2 * text->length);
    size_t from_left = text->length, to_left = 2 * text->length;
    CHECK_MSG(iconv(converter, &from, &from_left, &to, &to_left) == 0, "no %s", encoding);
    out->length = (size_t)(to - out->data);
    iconv_close(converter);
}

static void test_random_text(cg_rng *rng)
{
    static const char *const encodings[] = {"WINDOWS-1252", "UTF-8", "UTF-16LE", "UTF-16BE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    static const char *const words[] = {"a",  "17",      " ",      "\\x",
                                        "\t", "\u00E9a", "\u20AC", "\U0001F332"};
    const uint64_t encoding = cg_rng_word_below(rng, 4);
    const uint64_t kinds = 1 + cg_rng_word_below(rng, CG_COUNT_OF(words) - (encoding == 0));
    const char *line_end = line_ends[cg_rng_word_below(rng, 3)];
    cg_text expected = {0}, saved = {0}, bytes = {0};
    if (encoding > 0 && cg_rng_word_below(rng, 2))
        cg_text_puts(&saved, "\uFEFF");
    for (uint64_t left = cg_rng_word_below(rng, 300) + 1; left-- > 0;) {
        const bool ends = expected.length > 0 && left > 0 && cg_rng_word_below(rng, 12) == 0;
        const char *word = words[cg_rng_word_below(rng, expected.length ? kinds : 1)];
        cg_text_puts(&expected, ends ? "\n" : word);
        cg_text_puts(&saved, ends ? line_end : word);
    }
    cg_text_char(&expected, '\n');
    if (cg_rng_word_below(rng, 2))
        cg_text_puts(&saved, line_end);
    convert(&bytes, &saved, encodings[encoding]);
    check_reads_as(&bytes, cg_text_string(&expected), rng);
    cg_text_clear(&expected);
    cg_text_clear(&saved);
    cg_text_clear(&bytes);
}

/* Lines longer than the reader's buffer, with a CRLF at each place around its edge. */
static void test_long_lines(void)
{
    for (size_t length = (1 << 19) - 3; length < (1 << 19) + 2; length++) {
        char *bytes = cg_alloc(length + 4, 1);
        memset(bytes, 'a', length + 3);
        bytes[length] = '\r';
        bytes[length + 1] = '\n';
        cg_reader *reader = cg_reader_from_memory(bytes, length + 3);
        cg_line line;
        CHECK(cg_reader_line(&line, reader) && line.length == length);
        CHECK(cg_reader_line(&line, reader) && line.length == 1 && line.number == 2);
        CHECK(!cg_reader_line(&line, reader));
        cg_reader_free(reader);
        free(bytes);
    }
}

static void test_characters(void)
{
    cg_text text = {0};
    for (uint32_t character = 0; character <= 0x10FFFF; character += 1 + character / 64) {
        uint32_t found = 0;
        text.length = 0;
        cg_utf8_append(&text, character);
        const size_t size = cg_utf8_decode(&found, text.data, text.length);
        CHECK(character >> 11 == 0xD800 >> 11 ? size == 0
                                              : size == text.length && found == character);
        CHECK(cg_utf8_column(text.data, text.length) == 2);
    }
    CHECK(cg_utf8_offset("\u00E9\u20ACx", 6, 3) == 5 && cg_utf8_offset("ab", 2, 9) == 2);
    cg_text_clear(&text);
}

int main(void)
{
    test_examples();
    for (uint64_t round = 0; round < effort(300); round++) {
        cg_rng rng;
        cg_rng_init(&rng, 2, round);
        test_random_text(&rng);
    }
    test_long_lines();
    test_characters();
    return 0;
}
