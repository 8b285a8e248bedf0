/* Seeded random compositions, three levels deep, against a listing made by trying every word. */
#include "base/family.h"
#include "base/random.h"
#include "base/text.h"
#include "kset/kset.h"
#include "support/check.h"
#include "support/tuples.h"

enum { SETS = 6, MOST_MEMBERS = 4, MOST_TUPLES = 1500, PLAIN = SETS };

/* Set 0 is the start, sets 1 and 2 are on the second level, and the rest on the third. */
typedef struct {
    bool ordered, repeat, sized, ruled, range;
    size_t listed, length;
    size_t members[MOST_MEMBERS]; /* a later set, or PLAIN and up for an element */
    uint64_t salt;                /* of the rule */
    cg_map tuples;
    bool too_many;
} model;

static bool may_follow(void *context, const uint64_t *prefix, size_t length, uint64_t next)
{
    cg_rng rng;
    uint64_t word = next + 1;
    for (size_t i = 0; i < length; i++)
        word = word * 8 + prefix[i] + 1;
    cg_rng_init(&rng, ((const model *)context)->salt, word);
    return cg_rng_word_below(&rng, 4) != 0;
}

static model random_model(cg_rng *rng, size_t number)
{
    model set = {.salt = cg_rng_word(rng)};
    const size_t first_child = number == 0 ? 1 : 3;
    const size_t children = number < 3 ? 2 + (number > 0) : 0;
    set.ordered = cg_rng_word_below(rng, 2);
    set.repeat = cg_rng_word_below(rng, 4) == 0;
    set.sized = cg_rng_word_below(rng, 2) || (set.repeat && !set.ordered);
    set.ruled = cg_rng_word_below(rng, 8) == 0;
    set.range = !children && cg_rng_word_below(rng, 3) == 0;
    set.listed = cg_rng_word_below(rng, 16) ? 1 + cg_rng_word_below(rng, children ? 4 : 3) : 0;
    set.length = set.sized ? cg_rng_word_below(rng, MOST_MEMBERS + 1) : set.listed;
    for (size_t i = 0; i < set.listed; i++) {
        const size_t choice = cg_rng_word_below(rng, children + (children ? 2 : 3));
        set.members[i] = choice < children ? first_child + choice : PLAIN + choice;
        if (set.range)
            set.members[i] = PLAIN + i;
    }
    return set;
}

static void write_element(cg_text *out, const model *set, size_t member)
{
    static const char *const names[] = {"a", "bb", "\"c\\x20\"", "é", "07"};
    if (set->range)
        cg_text_u64(out, member - PLAIN + 1);
    else
        cg_text_puts(out, names[member - PLAIN]);
}

static void write_equation(cg_text *out, const model *set, size_t number)
{
    cg_text_printf(out, "Y%zu = %s(", number, set->ordered ? "Permutation" : "Combination");
    if (set->range)
        cg_text_u64(out, set->listed);
    else
        cg_text_char(out, '[');
    for (size_t i = 0; !set->range && i < set->listed; i++) {
        cg_text_puts(out, i ? ", " : "");
        if (set->members[i] < PLAIN)
            cg_text_printf(out, "Y%zu", set->members[i]);
        else
            write_element(out, set, set->members[i]);
    }
    cg_text_puts(out, set->range ? "" : "]");
    if (set->sized)
        cg_text_printf(out, ", size = %zu", set->length);
    cg_text_puts(out, set->repeat ? ", repeat)\n" : ")\n");
}

/* A word is of places in the list. */
static bool allows(model *set, const uint64_t *word, size_t length)
{
    for (size_t at = 0; at < length; at++) {
        size_t copies = 0;
        size_t uses = 0;
        for (size_t place = 0; place < set->listed; place++) {
            if (set->members[place] == set->members[word[at]] && place < word[at])
                return false;
            copies += set->members[place] == set->members[word[at]];
        }
        for (size_t other = 0; other < length; other++)
            uses += word[other] == word[at];
        if ((uses > copies && !set->repeat) || (!set->ordered && at && word[at] < word[at - 1]) ||
            (set->ruled && !may_follow(set, word, at, word[at])))
            return false;
    }
    return length == set->length || (!set->ordered && !set->sized);
}

/* Steps through the choices of a tuple for each child, the last to appear fastest. */
static bool next_choice(uint32_t *chosen, const model *sets, const size_t *children, size_t count)
{
    while (count--) {
        if (++chosen[children[count]] < cg_map_count(&sets[children[count]].tuples))
            return true;
        chosen[children[count]] = 0;
    }
    return false;
}

static void substitute(model *sets, size_t number, const uint64_t *word, size_t length)
{
    model *set = &sets[number];
    size_t children[MOST_MEMBERS];
    size_t count = 0;
    bool seen[SETS] = {false};
    for (size_t at = 0; at < length; at++) {
        const size_t member = set->members[word[at]];
        if (member >= PLAIN || seen[member])
            continue;
        if (!cg_map_count(&sets[member].tuples))
            return;
        seen[member] = true;
        children[count++] = member;
        set->too_many |= sets[member].too_many;
    }
    uint32_t chosen[SETS] = {0};
    cg_text text = {0};
    do {
        text.length = 0;
        cg_text_printf(&text, "Y%zu(", number);
        for (size_t at = 0; at < length; at++) {
            const size_t member = set->members[word[at]];
            cg_text_puts(&text, at ? "," : "");
            if (member < PLAIN)
                cg_text_puts(&text, cg_map_key(&sets[member].tuples, chosen[member]));
            else
                write_element(&text, set, member);
        }
        cg_text_char(&text, ')');
        set->too_many |= cg_map_add(&set->tuples, text.data, text.length) >= MOST_TUPLES;
    } while (!set->too_many && next_choice(chosen, sets, children, count));
    cg_text_clear(&text);
}

/* Tries every word up to the length, in dictionary order. */
static void enumerate(model *sets, size_t number)
{
    model *set = &sets[number];
    uint64_t word[MOST_MEMBERS] = {0};
    size_t length = 0;
    do {
        if (allows(set, word, length))
            substitute(sets, number, word, length);
        if (length < set->length && set->listed)
            word[length++] = 0;
        else
            while (length && ++word[length - 1] == set->listed)
                length--;
    } while (length);
}

static void check_order(const cg_spec *spec, cg_cursor *cursor, const cg_map *expected,
                        const char *source)
{
    cg_error error;
    cg_map listed = listed_tuples(spec);
    CHECK_MSG(cg_map_count(&listed) == cg_map_count(expected), "count of %s", source);
    mpz_t rank;
    mpz_init(rank);
    cg_text text = {0};
    for (uint32_t i = 0; i < cg_map_count(expected); i++) {
        const char *tuple = cg_map_key(expected, i);
        CHECK_MSG(!strcmp(cg_map_key(&listed, i), tuple), "line %u of %s", i, source);
        CHECK_OK(cg_rank(rank, cursor, tuple, strlen(tuple), &error));
        CHECK_MSG(mpz_cmp_ui(rank, i) == 0, "rank of %s in %s", tuple, source);
        text.length = 0;
        CHECK_OK(cg_unrank(&text, cursor, rank, &error));
        CHECK_MSG(!strcmp(cg_text_string(&text), tuple), "unrank %u of %s", i, source);
    }
    cg_text_clear(&text);
    mpz_clear(rank);
    cg_map_clear(&listed);
}

static void check_whole_part(const cg_spec *spec, const cg_map *expected, const char *source)
{
    cg_error error;
    cg_kset_part *part = NULL;
    CHECK_OK(cg_kset_part_open(&part, spec, 1, NULL, &error));
    cg_text text = {0};
    bool found = true;
    for (uint32_t i = 0; found; i++) {
        text.length = 0;
        CHECK_OK(cg_kset_part_next(&text, &found, part, &error));
        CHECK_MSG(found ? cg_map_find(expected, text.data, text.length) == i
                        : i == cg_map_count(expected),
                  "tuple %u of the part of %s", i, source);
    }
    cg_text_clear(&text);
    cg_kset_part_free(part);
}

static void check_law(cg_cursor *cursor, const cg_map *expected, const char *source)
{
    const uint32_t count = cg_map_count(expected);
    uint64_t *seen = cg_alloc(count, sizeof *seen);
    double *weights = cg_alloc(count, sizeof *weights);
    cg_text text = {0};
    cg_error error;
    for (uint32_t i = 0; i < 40 * count; i++) {
        cg_rng rng;
        cg_rng_init(&rng, count, i);
        text.length = 0;
        CHECK_OK(cg_sample(&text, cursor, &rng, &error));
        const uint32_t rank = cg_map_find(expected, text.data, text.length);
        CHECK_MSG(rank != CG_NONE, "%s drawn from %s", cg_text_string(&text), source);
        seen[rank]++;
        weights[i % count] = 1;
    }
    CHECK_MSG(chi_square_fits(seen, weights, count), "the law of %s", source);
    cg_text_clear(&text);
    free(seen);
    free(weights);
}

static void check_composition(model *sets, const char *source)
{
    cg_error error;
    cg_spec *spec = parsed(source);
    for (size_t i = 0; i < SETS; i++)
        if (sets[i].ruled)
            CHECK_OK(cg_spec_set_rule(spec, (char[]){'Y', (char)('0' + i), 0},
                                      &(cg_kset_rule){&sets[i], may_follow}, &error));
    cg_family *family = NULL;
    CHECK_OK(cg_kset_open(&family, spec, NULL, &error));
    cg_cursor *cursor = cg_cursor_new(family);
    const cg_map *expected = &sets[0].tuples;
    if (cg_map_count(expected) > 1 && cg_map_count(expected) <= 100)
        check_law(cursor, expected, source);
    check_order(spec, cursor, expected, source);
    check_whole_part(spec, expected, source);
    cg_cursor_free(cursor);
    cg_family_free(family);
    cg_spec_free(spec);
}

/* For the samplers that only a list much longer than the tuple reaches. */
static void check_long_list(const char *source)
{
    cg_error error;
    cg_spec *spec = parsed(source);
    cg_map tuples = listed_tuples(spec);
    cg_family *family = NULL;
    CHECK_OK(cg_kset_open(&family, spec, NULL, &error));
    cg_cursor *cursor = cg_cursor_new(family);
    check_law(cursor, &tuples, source);
    check_order(spec, cursor, &tuples, source);
    cg_cursor_free(cursor);
    cg_family_free(family);
    cg_map_clear(&tuples);
    cg_spec_free(spec);
}

int main(void)
{
    check_long_list("Y = Permutation(17, size = 2)");
    check_long_list("Y = Combination(300, size = 1)");
    check_long_list("Y = Combination(20, size = 2, repeat)");
    size_t tuples = 0;
    for (size_t round = 0; round < effort(1500); round++) {
        cg_rng rng;
        cg_rng_init(&rng, 5, round);
        model sets[SETS];
        cg_text source = {0};
        for (size_t i = 0; i < SETS; i++) {
            sets[i] = random_model(&rng, i);
            write_equation(&source, &sets[i], i);
        }
        for (size_t i = SETS; i--;)
            enumerate(sets, i);
        if (!sets[0].too_many) {
            check_composition(sets, cg_text_string(&source));
            tuples += cg_map_count(&sets[0].tuples);
        }
        for (size_t i = 0; i < SETS; i++)
            cg_map_clear(&sets[i].tuples);
        cg_text_clear(&source);
    }
    CHECK_MSG(tuples > 30000, "only %zu tuples were tried", tuples);
    return 0;
}
