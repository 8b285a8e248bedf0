#include "arith/ntt.h"

#include "base/memory.h"
#include "base/word.h"

enum {
    CACHED_LENGTH = 256,       /* 16 KiB: done level by level; longer ones depth first */
    THREADED_LENGTH = 1 << 13, /* a shorter transform is not worth waking threads for */
    THREADED_COLUMNS = 512
};

void cg_ntt_set_batch(cg_ntt *ntt, const cg_batch *batch)
{
    if (!ntt->kernels)
        ntt->kernels = cg_choose_kernels();
    ntt->batch = batch;
    ntt->root_count = 0;
}

void cg_ntt_clear(cg_ntt *ntt)
{
    free(ntt->roots);
    free(ntt->first);
    free(ntt->second);
    *ntt = (cg_ntt){0};
}

static size_t transform_length(size_t terms)
{
    return (size_t)1 << cg_bit_length(CG_MAX(terms, 4) - 1);
}

/* roots[k + j] = roots[j] w for j < k = 2^e, where w has order 4k. */
static void double_roots(cg_ntt *t)
{
    const size_t known = t->root_count;
    cg_lanes root = t->batch->root;
    for (size_t order = (size_t)1 << CG_ROOT_BITS; order > 4 * known; order /= 2)
        t->kernels->multiply(&root, &root, &root, 0, 1, t->batch);
    t->kernels->multiply(t->roots + known, t->roots, &root, 0, known, t->batch);
    const cg_lanes zero = {{0}};
    for (cg_lanes *added = t->roots + known; added < t->roots + 2 * known; added++)
        t->kernels->add(added, added, &zero, 1, t->batch);
    t->root_count *= 2;
}

size_t cg_ntt_reserve(cg_ntt *ntt, size_t terms)
{
    const size_t length = transform_length(terms);
    if (length > ntt->capacity) {
        const cg_ntt settings = {.kernels = ntt->kernels, .batch = ntt->batch, .crew = ntt->crew};
        cg_ntt_clear(ntt);
        *ntt = settings;
        ntt->roots = cg_alloc_aligned(length / 2, sizeof(cg_lanes));
        ntt->first = cg_alloc_aligned(length, sizeof(cg_lanes));
        ntt->second = cg_alloc_aligned(length, sizeof(cg_lanes));
        ntt->capacity = length;
    }
    if (ntt->root_count == 0)
        ntt->roots[ntt->root_count++] = cg_lanes_of_word(1);
    while (ntt->root_count < length / 2)
        double_roots(ntt);
    return length;
}

double cg_ntt_bytes(size_t terms)
{
    return 2.5 * (double)transform_length(terms) * sizeof(cg_lanes);
}

/* A block of a job: `length` values from number block * length. */
typedef struct {
    const cg_ntt *ntt;
    const cg_ntt_job *job;
    size_t length, block;
} stretch;

static bool is_power_of_four(size_t length)
{
    return cg_bit_length(length) % 2 == 1;
}

static cg_lanes *values_of(const stretch *s, size_t input)
{
    return s->job->values[input] + s->block * s->length;
}

static void forward_cached(const stretch *s, cg_lanes *values)
{
    const cg_ntt *t = s->ntt;
    size_t blocks = is_power_of_four(s->length) ? 1 : 2;
    if (blocks == 2)
        t->kernels->forward2(values, s->length / 2, s->block, t->roots, t->batch);
    for (size_t quarter = s->length / 4 / blocks; quarter > 0; quarter /= 4, blocks *= 4)
        t->kernels->forward4(values, (cg_level){quarter, quarter}, s->block * blocks, blocks,
                             t->roots, t->batch);
}

static void inverse_cached(const stretch *s, cg_lanes *values)
{
    const cg_ntt *t = s->ntt;
    for (size_t quarter = 1, blocks = s->length / 4; blocks > 0; quarter *= 4, blocks /= 4)
        t->kernels->inverse4(values, (cg_level){quarter, quarter}, s->block * blocks, blocks,
                             t->roots, t->batch);
    if (!is_power_of_four(s->length))
        t->kernels->inverse2(values, s->length / 2, s->block, t->roots, t->batch);
}

static void forward_columns(const stretch *s, size_t first, size_t count)
{
    for (size_t i = 0; i < s->job->inputs; i++)
        s->ntt->kernels->forward4(values_of(s, i) + first, (cg_level){s->length / 4, count},
                                  s->block, 1, s->ntt->roots, s->ntt->batch);
}

static void inverse_columns(const stretch *s, size_t first, size_t count)
{
    s->ntt->kernels->inverse4(values_of(s, 0) + first, (cg_level){s->length / 4, count}, s->block,
                              1, s->ntt->roots, s->ntt->batch);
}

/* A job with no pointwise function only goes forward. The recursion is logarithmic. */
static void transform(const stretch *s)
{
    const cg_ntt_job *job = s->job;
    if (s->length > CACHED_LENGTH) {
        forward_columns(s, 0, s->length / 4);
        for (size_t i = 0; i < 4; i++)
            transform(&(stretch){s->ntt, job, s->length / 4, 4 * s->block + i});
        if (job->pointwise)
            inverse_columns(s, 0, s->length / 4);
        return;
    }
    for (size_t i = 0; i < job->inputs; i++)
        forward_cached(s, values_of(s, i));
    if (job->pointwise) {
        job->pointwise(job->context, s->block * s->length, s->length);
        inverse_cached(s, values_of(s, 0));
    }
}

/* ---- On several threads: the outer levels by columns, and then whole blocks ---- */

typedef enum { GO_FORWARD, GO_THROUGH, GO_BACK } shared_step;

typedef struct {
    stretch blocks; /* all those of one length */
    shared_step step;
} shared_level;

static void do_share(void *context, size_t index, uint32_t thread)
{
    (void)thread;
    const shared_level *level = context;
    stretch s = level->blocks;
    const size_t shares = level->step == GO_THROUGH ? 1 : s.length / 4 / THREADED_COLUMNS;
    s.block = index / shares;
    if (level->step == GO_THROUGH)
        transform(&s);
    else
        (level->step == GO_FORWARD ? forward_columns : inverse_columns)(
            &s, index % shares * THREADED_COLUMNS, THREADED_COLUMNS);
}

static void share_level(const cg_ntt *ntt, const cg_ntt_job *job, size_t length, shared_step step)
{
    const size_t shares = job->length / (step == GO_THROUGH ? length : 4 * THREADED_COLUMNS);
    cg_crew_run(ntt->crew, shares, do_share, &(shared_level){{ntt, job, length, 0}, step});
}

void cg_ntt_convolve(const cg_ntt *ntt, const cg_ntt_job *job)
{
    if (!ntt->crew || job->length < THREADED_LENGTH) {
        transform(&(stretch){ntt, job, job->length, 0});
        return;
    }
    size_t length = job->length;
    for (; job->length / length < cg_crew_size(ntt->crew) && length >= THREADED_LENGTH; length /= 4)
        share_level(ntt, job, length, GO_FORWARD);
    share_level(ntt, job, length, GO_THROUGH);
    while (job->pointwise && (length *= 4) <= job->length)
        share_level(ntt, job, length, GO_BACK);
}

/* ---- The usual jobs ---- */

void cg_ntt_forward(const cg_ntt *ntt, cg_lanes *values, size_t length)
{
    cg_ntt_convolve(ntt, &(cg_ntt_job){.values = {values}, .inputs = 1, .length = length});
}

static void multiply(const void *context, size_t first, size_t count)
{
    const cg_ntt *t = context;
    t->kernels->multiply(t->first + first, t->first + first, t->second + first, 1, count, t->batch);
}

void cg_ntt_multiply_polynomials(const cg_ntt *ntt, size_t length)
{
    cg_ntt_convolve(ntt, &(cg_ntt_job){{ntt->first, ntt->second}, 2, length, multiply, ntt});
}

/* The length divides p - 1, which gives its inverse. */
cg_lanes cg_ntt_scale(const cg_ntt *ntt, const cg_lanes *factor, size_t length)
{
    cg_lanes scale;
    for (size_t i = 0; i < CG_LANES; i++)
        scale.lane[i] = (1 - ntt->batch->prime.lane[i]) / (double)length;
    ntt->kernels->multiply(&scale, &scale, factor, 0, 1, ntt->batch);
    return scale;
}

static void leave_alone(const void *context, size_t first, size_t count)
{
    (void)context, (void)first, (void)count;
}

void cg_ntt_inverse(const cg_ntt *ntt, cg_lanes *values, const cg_lanes *factor, size_t length)
{
    cg_ntt_convolve(ntt,
                    &(cg_ntt_job){.values = {values}, .length = length, .pointwise = leave_alone});
    const cg_lanes scale = cg_ntt_scale(ntt, factor, length);
    ntt->kernels->multiply(values, values, &scale, 0, length, ntt->batch);
}
