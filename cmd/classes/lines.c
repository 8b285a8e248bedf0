#include "classes/lines.h"

#include "base/family.h"
#include "base/text.h"
#include "classes/opening.h"
#include "classes/plain_strings.h"
#include "cli/tool.h"
#include "stream/records.h"
#include "text/cells.h"

#include <inttypes.h>
#include <stdatomic.h>

static const char SIZE_AND_RANK[] = "size\trank";

static bool class_reads_input(const class_request *request, const char *operand)
{
    for (size_t i = 0; i < request->externals.count; i++)
        if (strcmp(strchr(request->externals.items[i], '='), "=-") == 0)
            return true;
    return !request->expressions.count && strcmp(operand, "-") == 0;
}

const char *lines_load(class_request *request, char **operands, bool reads_lines)
{
    const char *first = operands[0];
    class_load(request, &operands, reads_lines);
    if (!reads_lines)
        return NULL;
    const char *path = operands[0] ? operands[0] : "-";
    if (strcmp(path, "-") == 0 && class_reads_input(request, first))
        tool_usage_error("standard input holds the class, so it cannot also hold the lines to "
                         "answer; name their file after the class");
    return path;
}

void lines_list(class_request *request)
{
    const stream_family job = class_printing_stream(request, class_family(request, CG_USE_RANKS));
    stream_list(&job);
    cg_family_free(job.family);
}

static void print_rank(cg_text *out, const lines_question *question, uint64_t size,
                       const mpz_t rank)
{
    if (question->with_size) {
        cg_text_u64(out, size);
        cg_text_char(out, '\t');
    }
    cg_text_integer(out, rank);
}

/* ---- The state of the answers ---- */

typedef struct {
    const lines_question *question;
    const class_request *request;
    const cg_format *format; /* of the structures that are read; NULL if they need no reader */
    cg_options options;
    cg_family *family;   /* with -n, or for a k-set */
    cg_catalog *catalog; /* otherwise; but parsing needs neither */
    bool plain;          /* the members are the strings of a Regex, and no terms */
    atomic_flag noted;   /* that a text has several structures */
} inquiry;

typedef struct {
    inquiry *inquiry;
    cg_format_reader *reader;
    cg_cursor *member;
    cg_catalog_cursor *cursor;
    cg_text term;
    mpz_t rank, count;
} answerer;

static cg_format_reader *new_reader(const inquiry *q)
{
    const class_request *request = q->request;
    cg_error error;
    cg_format_reader *reader = NULL;
    class_check(request,
                cg_format_reader_new(&reader, request->spec, q->format, request->view.separator,
                                     &q->options, &error),
                &error);
    if (request->sizes.given)
        cg_format_reader_set_sizes(reader, request->sizes.least, request->sizes.greatest);
    return reader;
}

static void *start_answerer(void *context)
{
    inquiry *q = context;
    answerer *a = cg_alloc(1, sizeof *a);
    a->inquiry = q;
    a->reader = q->format ? new_reader(q) : NULL;
    a->member = q->family ? cg_cursor_new(q->family) : NULL;
    a->cursor = q->catalog ? cg_catalog_cursor_new(q->catalog) : NULL;
    mpz_inits(a->rank, a->count, NULL);
    return a;
}

static void finish_answerer(void *context, void *state)
{
    (void)context;
    answerer *a = state;
    cg_format_reader_free(a->reader);
    if (a->member)
        cg_cursor_free(a->member);
    cg_catalog_cursor_free(a->cursor);
    cg_text_clear(&a->term);
    mpz_clears(a->rank, a->count, NULL);
    free(a);
}

/* ---- Sizes and ranks ---- */

static size_t skip_while(const char *line, size_t length, size_t at, bool separators)
{
    while (at < length && cg_is_separator(line[at]) == separators)
        at++;
    return at;
}

static cg_status unrank_line(cg_text *out, void *state, const char *line, size_t length,
                             cg_error *error)
{
    answerer *a = state;
    const size_t size_start = skip_while(line, length, 0, true);
    const size_t size_end = skip_while(line, length, size_start, false);
    const size_t rank_start = skip_while(line, length, size_end, true);
    if (rank_start == length)
        return cg_fail_at(error, CG_ERROR_INPUT, 0, 1,
                          "expected a size and a rank; for ranks alone, give the size with -n");
    if (length - size_end > 3 && memcmp(line + size_end, ",0", 2) == 0 &&
        !cg_is_separator(line[size_end + 2]))
        return cg_fail_at(error, CG_ERROR_INPUT, 0, 1,
                          "this looks like one number with its thousands split; write a size and a "
                          "rank, or give the size with -n");
    CG_TRY(stream_parse_rank(a->rank, line + size_start, size_end - size_start, error));
    if (mpz_cmp_si(a->rank, CG_MAX_SIZE) > 0)
        return cg_fail_at(error, CG_ERROR_LIMIT, 0, 1,
                          "size %s is beyond the limit of %" PRId64
                          "; the size comes first, then the rank",
                          cg_brief_integer(a->rank).text, CG_MAX_SIZE);
    const uint64_t size = mpz_get_ui(a->rank);
    cg_status status = stream_parse_rank(a->rank, line + rank_start, length - rank_start, error);
    if (status == CG_OK)
        status = cg_catalog_unrank(out, a->cursor, size, a->rank, error);
    if (status != CG_OK)
        error->column = status == CG_ERROR_LIMIT ? 0 : rank_start + 1;
    return status;
}

/* ---- Structures ---- */

static cg_status answer_in_family(cg_text *out, answerer *a, const char *term, size_t length,
                                  cg_error *error)
{
    const lines_question *question = a->inquiry->question;
    if (question->verb != STREAM_RANK)
        return (question->verb == STREAM_NEXT ? cg_next : cg_previous)(out, a->member, term, length,
                                                                       error);
    CG_TRY(cg_rank(a->rank, a->member, term, length, error));
    uint64_t size = 0;
    if (question->with_size)
        CG_TRY(cg_class_locate(&size, a->rank, a->member, a->rank, error));
    print_rank(out, question, size, a->rank);
    return CG_OK;
}

static cg_status answer_in_catalog(cg_text *out, answerer *a, const char *term, size_t length,
                                   cg_error *error)
{
    const lines_question *question = a->inquiry->question;
    uint64_t size = 0;
    CG_TRY(cg_catalog_rank(&size, a->rank, a->cursor, term, length, error));
    if (question->verb == STREAM_RANK) {
        print_rank(out, question, size, a->rank);
        return CG_OK;
    }
    CG_TRY(cg_catalog_count(a->count, a->cursor, size, error));
    CG_TRY(cg_step_rank(a->rank, a->count, question->verb == STREAM_NEXT, error));
    return cg_catalog_unrank(out, a->cursor, size, a->rank, error);
}

static cg_status answer_term(cg_text *out, answerer *a, const char *term, size_t length,
                             cg_error *error)
{
    if (a->member)
        return answer_in_family(out, a, term, length, error);
    if (a->cursor)
        return answer_in_catalog(out, a, term, length, error);
    cg_text_append(out, term, length);
    return CG_OK;
}

static cg_status answer_structure(cg_text *out, void *state, const char *line, size_t length,
                                  cg_error *error)
{
    answerer *a = state;
    if (!a->reader)
        return answer_term(out, a, line, length, error);
    bool several = false;
    a->term.length = 0;
    CG_TRY(cg_format_read(&a->term, &several, a->reader, line, length, error));
    const cg_status status = answer_term(out, a, a->term.data, a->term.length, error);
    if (status != CG_OK)
        error->column = error->column != 0; /* it is a column of the term, not of the line */
    else if (several && !atomic_flag_test_and_set(&a->inquiry->noted))
        tool_note("several structures have the same text in the format '%s'; the answer is for "
                  "the one of least rank",
                  a->inquiry->format->name);
    return status;
}

static bool is_format(const cg_format *format, const char *name)
{
    return strcmp(format->name, name) == 0;
}

static void choose_records(stream_filter_job *job, const class_request *request,
                           const cg_format *format)
{
    const bool is_string = is_format(format, "text") || is_format(format, "word");
    const bool is_list = is_format(format, "sizes") || is_format(format, "map");
    job->columns = format->columns;
    job->blank_is_record =
        is_string || (is_list && request->sizes.given && request->sizes.least == 0);
    if (is_string)
        records_set_kind(cg_spec_is_kset(request->spec) ? STREAM_VERBATIM : STREAM_EXACT);
    else if (is_format(format, "json"))
        records_set_kind(STREAM_VERBATIM);
    else if (is_format(format, "newick"))
        records_set_kind(STREAM_TREES);
}

static int answer_lines(class_request *request, inquiry *q, const cg_format *format,
                        const char *path)
{
    const lines_question *question = q->question;
    stream_filter_job job = {
        .mapper = {{q, start_answerer, finish_answerer}, answer_structure, false},
        .header = question->parses      ? STREAM_STRUCTURE_COLUMN
                  : question->with_size ? SIZE_AND_RANK
                                        : STREAM_RANK_COLUMN};
    if (question->verb != STREAM_RANK) {
        stream_family shown = class_stream(request, q->family);
        if (q->plain)
            shown.transform = NULL;
        if (q->family && question->verb == STREAM_UNRANK)
            return stream_answer(&shown, STREAM_UNRANK, path);
        job.transform = shown.transform;
        job.header = shown.header;
    }
    if (question->verb == STREAM_UNRANK) {
        job.mapper.apply = unrank_line;
        job.columns = SIZE_AND_RANK;
    } else {
        choose_records(&job, request, format);
    }
    return stream_filter(&job, path);
}

/* Whether the class is one Regex, and all that is read and printed of it is text. */
static bool is_plain(const class_request *request, const lines_question *question,
                     const cg_format *input)
{
    const cg_format *output =
        request->view.format ? request->view.format : cg_spec_format(request->spec);
    return cg_spec_is_regex(request->spec) && !question->parses &&
           (question->verb == STREAM_UNRANK || is_format(input, "text")) &&
           (question->verb == STREAM_RANK || is_format(output, "text"));
}

int lines_answer(class_request *request, const lines_question *question, const char *path)
{
    const cg_format *format = question->input ? question->input : cg_spec_format(request->spec);
    inquiry q = {.question = question,
                 .request = request,
                 .options = class_library_options(request),
                 .plain = is_plain(request, question, format),
                 .noted = ATOMIC_FLAG_INIT};
    if (question->parses && cg_spec_has_conditions(request->spec))
        tool_usage_error("--parse does not test conditions; leave it out, or --having");
    q.options.progress = NULL; /* each thread has a reader */
    if (question->parses ||
        (question->verb != STREAM_UNRANK && !q.plain && !is_format(format, "term"))) {
        q.format = format;
        cg_format_reader_free(new_reader(&q)); /* so that its errors come before any table */
    }
    if (!question->parses && (request->sizes.given || cg_spec_is_kset(request->spec)))
        q.family = class_family(request, CG_USE_RANKS);
    else if (!question->parses)
        q.catalog = class_catalog(request);
    if (q.plain)
        (void)(q.family ? cg_class_use_strings(q.family) : cg_catalog_use_strings(q.catalog));
    const int status = answer_lines(request, &q, format, path);
    cg_family_free(q.family);
    cg_catalog_free(q.catalog);
    return status;
}
