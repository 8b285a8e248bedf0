/* The drivers that make numbered records: listings and samples. */
#include "stream/stream.h"

#include "base/family.h"
#include "base/map.h"
#include "base/text.h"
#include "base/word.h"
#include "cli/output.h"
#include "cli/progress.h"
#include "cli/settings.h"
#include "cli/tool.h"
#include "stream/cursors.h"
#include "stream/delivery.h"
#include "stream/pipeline.h"

#include <inttypes.h>

enum {
    MAX_DISTINCT = 2000000000, /* a cg_map holds no more */
    /* --distinct gives up after this many repeats in a row for each sample wanted, plus the next.
     * With equal weights, the chance of that is below e^-64 for each sample. */
    REPEATS_PER_SAMPLE = 64,
    REPEATS_ALLOWED = 1 << 24,
    TAIL_PARTS = 4
};

typedef struct {
    const stream_producer *job;
    mpz_t next, left;
    double total, done;
    bool header_due;
    const stream_writer *writer; /* may be NULL */
    uint64_t written;            /* the number of its next record */

    /* For --distinct, which prints the new records numbered from `hidden` up to `wanted`. */
    cg_map seen;
    uint64_t hidden, wanted, repeats;
} production;

/* Chunks get smaller near the end, so that the threads finish together. */
static bool take_range(pipeline_chunk *chunk, void *context, uint64_t units, bool alone)
{
    production *p = context;
    if (mpz_sgn(p->left) == 0)
        return false;
    const uint64_t left = mpz_fits_ulong_p(p->left) ? mpz_get_ui(p->left) : UINT64_MAX;
    chunk->units = CG_MIN(units, alone ? left : left / TAIL_PARTS + 1);
    mpz_set(chunk->first, p->next);
    mpz_add_ui(p->next, p->next, chunk->units);
    mpz_sub_ui(p->left, p->left, chunk->units);
    return true;
}

static void fail_chunk(pipeline_chunk *chunk, const cg_error *error)
{
    chunk->messages.length = 0;
    tool_describe(&chunk->messages, NULL, NULL, 0, error);
    chunk->fatal = true;
}

static void transform_records(pipeline_chunk *chunk, const stream_mapper *transform, void *state)
{
    cg_line record, records = {chunk->records.data, chunk->records.length, 1};
    cg_error error;
    while (cg_batch_line(&record, &records)) {
        const size_t before = chunk->shown.length;
        if (transform->apply(&chunk->shown, state, record.text, record.length, &error) != CG_OK) {
            chunk->shown.length = before;
            chunk->records.length = (size_t)(record.text - chunk->records.data);
            fail_chunk(chunk, &error);
            return;
        }
        cg_text_char(&chunk->shown, '\n');
        CG_PUSH(chunk->shown_ends, chunk->shown.length);
    }
}

/* Makes each record alone, to know where it ends. */
static void make_whole_records(pipeline_chunk *chunk, const stream_producer *job, void *state)
{
    cg_error error;
    for (uint64_t i = 0; i < chunk->units; i++, mpz_add_ui(chunk->first, chunk->first, 1)) {
        const size_t before = chunk->shown.length;
        if (job->produce(&chunk->shown, state, chunk->first, 1, &error) != CG_OK) {
            chunk->shown.length = before;
            fail_chunk(chunk, &error);
            return;
        }
        CG_PUSH(chunk->shown_ends, chunk->shown.length);
    }
}

static void show_records(pipeline_chunk *chunk, const stream_producer *job, cg_cursor *cursor,
                         cg_viewer *viewer)
{
    cg_error error;
    CG_RESERVE(chunk->shown_ends, chunk->units);
    size_t *ends = memset(chunk->shown_ends.items, 0, chunk->units * sizeof *ends);
    if (job->show(&chunk->shown, ends, cursor, viewer, chunk->first, chunk->units, &error) != CG_OK)
        fail_chunk(chunk, &error);
    for (chunk->shown_ends.count = chunk->units;
         chunk->shown_ends.count > 0 && ends[chunk->shown_ends.count - 1] == 0;)
        chunk->shown_ends.count--;
}

/* Whether what is printed stands in chunk->shown. */
static bool is_shown(const stream_producer *job)
{
    return job->transform || job->holds_ends;
}

static void make_records(pipeline_chunk *chunk, void *context, void *state, void *transform_state)
{
    const stream_producer *job = ((const production *)context)->job;
    cg_text *records = &chunk->records;
    cg_error error;
    if (job->holds_ends) {
        make_whole_records(chunk, job, state);
        return;
    }
    if (job->show && job->transform && job->transform->is_viewer) {
        show_records(chunk, job, state, transform_state);
        return;
    }
    if (job->produce(records, state, chunk->first, chunk->units, &error) != CG_OK) {
        while (records->length > 0 && records->data[records->length - 1] != '\n')
            records->length--;
        fail_chunk(chunk, &error);
    }
    if (job->transform)
        transform_records(chunk, job->transform, transform_state);
}

/* The header waits for the first record, so that a job that fails at once prints nothing. */
static void write_records(production *p, const pipeline_chunk *chunk)
{
    const cg_text *data = is_shown(p->job) ? &chunk->shown : &chunk->records;
    if (p->header_due && data->length > 0) {
        output_header(p->job->header);
        p->header_due = false;
    }
    cg_line record, records = {data->data, data->length, 0};
    while (p->writer && cg_batch_line(&record, &records))
        p->writer->write(p->writer->context, p->written++, record.text, record.length);
    pipeline_write(chunk, p->writer ? &(cg_text){0} : data);
}

static bool deliver_all(pipeline_chunk *chunk, void *context)
{
    production *p = context;
    write_records(p, chunk);
    p->done += (double)chunk->units;
    progress_fraction(NULL, "writing", p->done / p->total);
    return true;
}

/* Whether a record is one to print. */
static bool admit(production *p, const cg_line *record)
{
    const uint32_t known = cg_map_count(&p->seen);
    const bool is_new = cg_map_add(&p->seen, record->text, record->length) == known;
    p->repeats = is_new ? 0 : p->repeats + 1;
    return is_new && known >= p->hidden;
}

static bool is_stuck(const production *p)
{
    return p->repeats > REPEATS_ALLOWED + REPEATS_PER_SAMPLE * p->wanted;
}

/* Leaves in the chunk only the records to print. They are told apart before any transform. */
static void keep_fresh(production *p, pipeline_chunk *chunk)
{
    cg_line record, records = {chunk->records.data, chunk->records.length, 0};
    cg_text *printed = is_shown(p->job) ? &chunk->shown : &chunk->records;
    size_t *ends = chunk->shown_ends.items, kept = 0, length = 0;
    for (size_t i = 0, start = 0, end = 0;
         start < printed->length && cg_map_count(&p->seen) < p->wanted && !is_stuck(p);
         i++, start = end) {
        if (p->job->holds_ends)
            record = (cg_line){printed->data + start, ends[i] - start, 0};
        else
            cg_batch_line(&record, &records);
        end = is_shown(p->job) ? ends[i] : start + record.length + 1;
        if (!admit(p, &record))
            continue;
        memmove(printed->data + length, printed->data + start, end - start);
        length += end - start;
        if (is_shown(p->job))
            ends[kept++] = length;
    }
    printed->length = length;
    chunk->shown_ends.count = kept;
}

static bool deliver_distinct(pipeline_chunk *chunk, void *context)
{
    production *p = context;
    keep_fresh(p, chunk);
    const uint32_t found = cg_map_count(&p->seen);
    if (found == p->wanted) {
        chunk->fatal = false; /* any error was in a sample after the last one wanted */
        chunk->messages.length = 0;
    }
    write_records(p, chunk);
    if (is_stuck(p))
        tool_die("--distinct: %" PRIu64
                 " draws in a row were repeats, so all but the first %" PRIu32
                 " are too unlikely; ask for fewer, or make the weights more even",
                 p->repeats, found);
    progress_fraction(NULL, "writing", (double)found / (double)p->wanted);
    return found < p->wanted;
}

/* Makes the records from p->next on, as many as p->left, and frees the production. */
static void run(production *p, bool (*deliver)(pipeline_chunk *chunk, void *context))
{
    p->header_due = settings.shard.index == 1; /* so that joined shards have one header */
    p->total = mpz_sizeinbase(p->left, 2) < 1000 ? mpz_get_d(p->left) : 0x1p1000;
    pipeline_run(
        &(pipeline_job){p, p->job->state, p->job->transform, take_range, make_records, deliver});
    if (p->header_due)
        output_header(p->job->header);
    mpz_clears(p->next, p->left, NULL);
    cg_map_clear(&p->seen);
}

/* Shard I of M is the part of a range from (I - 1) / M to I / M of its length, rounded down. */
void stream_produce(const stream_producer *job, const mpz_t first, const mpz_t end)
{
    production p = {.job = job};
    mpz_inits(p.next, p.left, NULL);
    mpz_sub(p.left, end, first);
    mpz_mul_ui(p.next, p.left, settings.shard.index - 1);
    mpz_fdiv_q_ui(p.next, p.next, settings.shard.count);
    mpz_mul_ui(p.left, p.left, settings.shard.index);
    mpz_fdiv_q_ui(p.left, p.left, settings.shard.count);
    mpz_sub(p.left, p.left, p.next);
    delivery_set_number(p.next);
    mpz_add(p.next, p.next, first);
    run(&p, deliver_all);
}

/* ---- Listing ---- */

static cg_status list_members(cg_text *out, void *cursor, const mpz_t first, uint64_t count,
                              cg_error *error)
{
    return cg_list(out, cursor, first, count, error);
}

void stream_list(const stream_family *job)
{
    const rank_setting *ranks = &settings.ranks;
    if (ranks->given && settings.all)
        tool_usage_error("give -r or --all, not both");
    mpz_t first, end;
    cg_error error;
    mpz_inits(first, end, NULL);
    tool_check(cg_family_count(end, job->family, &error), &error);
    if (ranks->given) {
        tool_check(cg_check_rank(ranks->last, end, &error), &error);
        mpz_set(first, ranks->first);
        mpz_add_ui(end, ranks->last, 1);
    }
    stream_produce(&(stream_producer){cursor_state(job->family), list_members, job->transform,
                                      job->header, job->holds_ends, cg_list_view},
                   first, end);
    mpz_clears(first, end, NULL);
}

/* ---- Sampling ---- */

static cg_status draw_members(cg_text *out, void *cursor, const mpz_t first, uint64_t count,
                              cg_error *error)
{
    const uint64_t seed = settings.seed, start = mpz_get_ui(first);
    for (uint64_t i = 0; i < count; i++) {
        cg_rng rng;
        cg_rng_init(&rng, seed, start + i);
        CG_TRY(cg_sample(out, cursor, &rng, error));
        cg_text_char(out, '\n');
    }
    return CG_OK;
}

static cg_status show_samples(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                              const mpz_t first, uint64_t count, cg_error *error)
{
    for (uint64_t i = 0; i < count; i++) {
        cg_rng rng;
        cg_rng_init(&rng, settings.seed, mpz_get_ui(first) + i);
        CG_TRY(cg_sample_view(out, cursor, viewer, &rng, error));
        cg_text_char(out, '\n');
        ends[i] = out->length;
    }
    return CG_OK;
}

static cg_status draw_secrets(cg_text *out, void *cursor, const mpz_t first, uint64_t count,
                              cg_error *error)
{
    (void)first;
    cg_rng rng;
    CG_TRY(cg_rng_init_system(&rng, error));
    for (uint64_t i = 0; i < count; i++) {
        CG_TRY(cg_sample(out, cursor, &rng, error));
        cg_text_char(out, '\n');
    }
    return CG_OK;
}

/* An empty family passes here, so that the first draw reports why it is empty. */
static void check_distinct(cg_family *family, uint64_t wanted)
{
    uint64_t found = 0;
    cg_error error;
    tool_check(cg_family_drawable(&found, family, wanted, &error), &error);
    if (found > 0 && found < wanted)
        tool_die("--distinct: cannot draw %" PRIu64 " different samples: there %s only %" PRIu64,
                 wanted, found == 1 ? "is" : "are", found);
    if (wanted > MAX_DISTINCT)
        tool_die("--distinct: the limit is %d samples", MAX_DISTINCT);
    const double least_bytes = 2 * sizeof(cg_map_slot) + sizeof(size_t) + 8;
    tool_check(cg_check_memory(least_bytes * (double)wanted, settings_max_memory(), &error),
               &error);
}

static uint64_t shard_boundary(uint64_t total, uint64_t index)
{
    return (uint64_t)((cg_u128)total * index / settings.shard.count);
}

void stream_sample(const stream_family *job)
{
    const bool distinct = settings.distinct && settings.samples > 1; /* which compares the terms */
    const stream_producer producer = {cursor_state(job->family),
                                      job->system_random ? draw_secrets : draw_members,
                                      job->transform,
                                      job->header,
                                      job->holds_ends,
                                      distinct || job->system_random ? NULL : show_samples};
    const uint64_t first = shard_boundary(settings.samples, settings.shard.index - 1);
    const uint64_t end = shard_boundary(settings.samples, settings.shard.index);
    if (distinct)
        check_distinct(job->family, settings.samples);
    if (!job->system_random)
        (void)settings_seed();
    production p = {
        .job = &producer, .writer = job->writer, .written = first, .hidden = first, .wanted = end};
    /* A shard of distinct samples must draw those before it too, to know the repeats. */
    mpz_init_set_ui(p.next, first);
    delivery_set_number(p.next);
    mpz_set_ui(p.next, distinct ? 0 : first);
    mpz_init_set_ui(p.left, distinct && end > first ? UINT64_MAX : end - first);
    run(&p, distinct ? deliver_distinct : deliver_all);
}
