#include "boltzmann/boltzmann.h"

/* A draw gives up after about PATIENCE n^2 / width atoms, where width is that of the window. Trees,
 * the hardest of the usual classes, need about 4 n^2 / width. A large system reaches large sizes
 * more rarely, and its tables cost far more. Seeded samples depend on these. */
enum { PATIENCE = 128, PATIENCE_IF_LARGE = 1024 };

/* The short table is made from the same grammar, cut to small sizes, so that it has the program's
 * nodes. */
static cg_status add_short_table(cg_boltzmann *b, const cg_options *options, cg_error *error)
{
    for (size_t id = 0; id < b->grammar->nodes.count; id++) {
        cg_node *node = &b->grammar->nodes.items[id];
        node->limit = CG_MIN(node->limit, CG_SHORT_TABLE);
    }
    b->grammar->form.greatest_size = CG_MIN(b->greatest, CG_SHORT_TABLE);
    CG_TRY(cg_sample_tables_init(&b->small, b->grammar, options, error));
    cg_program_clear(&b->program);
    cg_program_init(&b->program, b->grammar, &b->small.wide);
    b->oracle.start = b->program.entries[b->grammar->start];
    return CG_OK;
}

static cg_status add_oracle(bool *served, cg_boltzmann *b, const cg_spec *spec, uint64_t max_memory,
                            cg_error *error)
{
    const cg_form form = {.greatest_size = b->greatest, .max_memory = max_memory};
    CG_TRY(cg_grammar_new(&b->grammar, spec, &form, error));
    cg_program_init(&b->program, b->grammar, NULL);
    *served = cg_oracle_init(&b->oracle, &b->program);
    return CG_OK;
}

bool cg_boltzmann_needs_direct(const cg_spec *spec, int64_t greatest)
{
    cg_boltzmann *b = cg_alloc(1, sizeof *b);
    b->greatest = greatest;
    bool served = false;
    cg_error ignored;
    const bool needs = add_oracle(&served, b, spec, 0, &ignored) == CG_OK && served &&
                       cg_oracle_is_large(&b->oracle);
    cg_boltzmann_free(b);
    return needs;
}

static cg_status prepare(cg_boltzmann *b, const cg_spec *spec, const cg_options *options,
                         cg_error *error)
{
    bool served = false;
    CG_TRY(add_oracle(&served, b, spec, options->max_memory, error));
    if (!served || (cg_oracle_is_large(&b->oracle) && options->strategy != CG_STRATEGY_DIRECT))
        return CG_OK;
    CG_TRY(cg_check_memory((double)b->greatest * CG_BYTES_FOR_AN_ATOM, options->max_memory, error));
    if (b->oracle.symmetric)
        CG_TRY(add_short_table(b, options, error));
    const double middle = (double)(b->least + b->greatest) / 2;
    const double tolerance = CG_MIN((double)(b->greatest - b->least + 1) / middle / 8, 0.05);
    if (cg_oracle_tune(&b->oracle, &b->small.wide, middle, tolerance, options))
        b->attempts = cg_attempts_of(&b->oracle, b->greatest);
    return CG_OK;
}

cg_status cg_boltzmann_new(cg_boltzmann **boltzmann, const cg_spec *spec, int64_t least,
                           int64_t greatest, const cg_options *options, cg_error *error)
{
    *boltzmann = cg_alloc(1, sizeof **boltzmann);
    (*boltzmann)->least = least;
    (*boltzmann)->greatest = greatest;
    const cg_status status = prepare(*boltzmann, spec, options, error);
    if (!(*boltzmann)->attempts.points) {
        cg_boltzmann_free(*boltzmann);
        *boltzmann = NULL;
    }
    return status;
}

void cg_boltzmann_free(cg_boltzmann *boltzmann)
{
    if (!boltzmann)
        return;
    free(boltzmann->attempts.points);
    cg_oracle_clear(&boltzmann->oracle);
    cg_program_clear(&boltzmann->program);
    if (!boltzmann->small.grammar)
        cg_grammar_free(boltzmann->grammar);
    cg_sample_tables_clear(&boltzmann->small);
    free(boltzmann);
}

void cg_boltzmann_room_clear(cg_boltzmann_room *room)
{
    free(room->room.stack.items);
    free(room->room.members.groups.items);
    cg_replayer_clear(&room->replayer);
}

cg_status cg_boltzmann_draw(cg_text *out, bool *found, cg_boltzmann_room *room,
                            cg_boltzmann *boltzmann, cg_rng *rng, cg_error *error)
{
    cg_boltzmann *b = boltzmann;
    room->replayer.program = room->replayer.small.program = &b->program;
    room->replayer.attempts = &b->attempts;
    room->replayer.small.tables = &b->small;
    const int64_t windows = b->greatest / (b->greatest - b->least + 1) + 1;
    const int64_t factor = cg_oracle_is_large(&b->oracle) ? PATIENCE_IF_LARGE : PATIENCE;
    const uint64_t patience =
        cg_mul_capped((uint64_t)(factor * (b->greatest + 1)), (uint64_t)windows);
    for (uint64_t atoms = 0; atoms < patience;) {
        const cg_rng attempt = *rng;
        const int64_t size = cg_attempt(&room->room, &b->attempts, b->greatest, rng);
        *found = size >= b->least && size <= b->greatest;
        if (*found)
            return cg_replay(out, &room->replayer, attempt, size, rng, error);
        atoms += (uint64_t)size + 1;
    }
    return CG_OK;
}
