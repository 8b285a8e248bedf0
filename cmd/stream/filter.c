/* The drivers that answer lines. */
#include "stream/stream.h"

#include "base/family.h"
#include "base/number.h"
#include "base/text.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "cli/tool.h"
#include "stream/cursors.h"
#include "stream/pipeline.h"
#include "stream/records.h"

#include <unistd.h>

typedef struct {
    const stream_filter_job *job;
    record_source source;
    bool shows_progress; /* not to someone who is typing the lines */
    bool failed;
} filtering;

static bool take_lines(pipeline_chunk *chunk, void *context, uint64_t units, bool alone)
{
    filtering *f = context;
    if (!records_take(&chunk->lines, &chunk->input, &f->source, units, !alone))
        return false;
    chunk->units = chunk->lines.length;
    return true;
}

/* Appends the answer to chunk->shown. */
static cg_status answer_line(pipeline_chunk *chunk, const stream_filter_job *job, void *state,
                             void *transform_state, const cg_line *line, cg_error *error)
{
    if (!job->transform)
        return job->mapper.apply(&chunk->shown, state, line->text, line->length, error);
    cg_text *record = &chunk->records;
    record->length = 0;
    CG_TRY(job->mapper.apply(record, state, line->text, line->length, error));
    const cg_status status = job->transform->apply(&chunk->shown, transform_state,
                                                   cg_text_string(record), record->length, error);
    error->column = 0; /* it is not a column of the input */
    return status;
}

static void answer_lines(pipeline_chunk *chunk, void *context, void *state, void *transform_state)
{
    const filtering *f = context;
    record_scanner scanner = {.source = &f->source, .lines = chunk->lines};
    while (records_next(&scanner)) {
        const size_t before = chunk->shown.length;
        if (scanner.status != CG_OK || answer_line(chunk, f->job, state, transform_state,
                                                   &scanner.record, &scanner.error) != CG_OK) {
            chunk->shown.length = before;
            records_describe(&chunk->messages, &scanner, &scanner.error);
            chunk->fatal = !settings.keep_going;
            if (chunk->fatal)
                break;
            cg_text_char(&chunk->shown, '-');
        }
        cg_text_char(&chunk->shown, output_record_end());
        CG_PUSH(chunk->shown_ends, chunk->shown.length);
    }
    chunk->lines = scanner.lines;
    records_clear(&scanner);
}

static bool deliver_answers(pipeline_chunk *chunk, void *context)
{
    filtering *f = context;
    pipeline_write(chunk, &chunk->shown);
    if (chunk->messages.length > 0)
        f->failed = true;
    if (f->shows_progress)
        progress_count("lines read", chunk->lines.number - 1);
    return true;
}

int stream_filter(const stream_filter_job *job, const char *path)
{
    filtering f = {.job = job};
    records_open(&f.source, path, job->blank_is_record);
    f.shows_progress = strcmp(path, "-") != 0 || !isatty(STDIN_FILENO);
    output_header(job->header);
    output_flush();
    records_find_columns(&f.source, job->columns, job->takes_any_word ? NULL : &job->mapper);
    pipeline_run(&(pipeline_job){&f, job->mapper.state, job->transform, take_lines, answer_lines,
                                 deliver_answers});
    records_close(&f.source);
    return f.failed ? STATUS_FAILED : STATUS_DONE;
}

/* ---- Over a family ---- */

cg_status stream_parse_rank(mpz_t rank, const char *text, size_t length, cg_error *error)
{
    size_t start = 0;
    while (start < length && (text[start] == ' ' || text[start] == '\t'))
        start++;
    const size_t quotes = length - start > 2 && text[start] == '"' && text[length - 1] == '"';
    const cg_status status =
        cg_parse_integer(rank, text + start + quotes, length - start - 2 * quotes, error);
    if (status != CG_OK)
        error->column = start + 1;
    return status;
}

static cg_status unrank_line(cg_text *out, void *state, const char *line, size_t length,
                             cg_error *error)
{
    cg_cursor *cursor = state;
    CG_TRY(stream_parse_rank(cursor->rank, line, length, error));
    return cg_unrank(out, cursor, cursor->rank, error);
}

static cg_status rank_line(cg_text *out, void *state, const char *line, size_t length,
                           cg_error *error)
{
    cg_cursor *cursor = state;
    CG_TRY(cg_rank(cursor->rank, cursor, line, length, error));
    cg_text_integer(out, cursor->rank);
    return CG_OK;
}

static cg_status next_line(cg_text *out, void *cursor, const char *line, size_t length,
                           cg_error *error)
{
    return cg_next(out, cursor, line, length, error);
}

static cg_status previous_line(cg_text *out, void *cursor, const char *line, size_t length,
                               cg_error *error)
{
    return cg_previous(out, cursor, line, length, error);
}

int stream_answer(const stream_family *job, stream_verb verb, const char *path)
{
    static const stream_mapper mappers[] = {[STREAM_UNRANK] = {.apply = unrank_line},
                                            [STREAM_RANK] = {.apply = rank_line},
                                            [STREAM_NEXT] = {.apply = next_line},
                                            [STREAM_PREVIOUS] = {.apply = previous_line}};
    const stream_filter_job filter = {
        .mapper = {cursor_state(job->family), mappers[verb].apply, false},
        .transform = verb == STREAM_RANK ? NULL : job->transform,
        .header = verb == STREAM_RANK ? STREAM_RANK_COLUMN : job->header,
        .columns = verb == STREAM_UNRANK ? STREAM_RANK_COLUMN
                   : job->member_column  ? job->member_column
                                         : STREAM_STRUCTURE_COLUMN,
        .blank_is_record = job->blank_is_member && verb != STREAM_UNRANK};
    return stream_filter(&filter, path);
}
