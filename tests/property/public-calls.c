/* The formats, tables, catalogs and accessors of cg.h, against published numbers and texts worked
 * out by hand. Usage: public-calls PART [FILE] */
#include "support/check.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static cg_error error;
static cg_text out;

static const char BINARY[] = "B = Z + Prod(B, B)";
static const char CATALAN[] = "0:0 1:1 2:1 3:2 4:5 5:14 6:42 7:132 8:429 ";

static cg_spec *parsed(const char *text)
{
    cg_spec *spec = NULL;
    CHECK_OK(cg_spec_parse(&spec, text, strlen(text), &error));
    return spec;
}

static void expect(const char *text)
{
    CHECK_MSG(strcmp(cg_text_string(&out), text) == 0, "'%s', not '%s'", out.data, text);
    out.length = 0;
}

static void collect(void *text, const char *bytes, size_t length)
{
    cg_text_append(text, bytes, length);
}

static void collect_digits(void *text, uint64_t size, const char *digits, size_t length)
{
    char head[32];
    cg_text_append(text, head, (size_t)snprintf(head, sizeof head, "%u:", (unsigned)size));
    cg_text_append(text, digits, length);
    cg_text_append(text, " ", 1);
}

static void shows(cg_viewer *viewer, const char *structure, const char *expected)
{
    CHECK_OK(cg_view(&out, viewer, structure, strlen(structure), &error));
    expect(expected);
}

static void check_viewers(void)
{
    cg_viewer *viewer = cg_viewer_new(cg_format_named("compact"));
    shows(viewer, "Set(Z[2],Z[1])", "{1,2}");
    cg_viewer_set_labelled(viewer, false);
    shows(viewer, "Set(Z[2],Z[1])", "{Z[1],Z[2]}");
    CHECK(cg_view(&out, viewer, "Set(Z,", 6, &error) == CG_ERROR_INPUT && out.length == 0);
    cg_viewer_free(viewer);

    viewer = cg_viewer_new(cg_format_named("word"));
    char separator[] = "--";
    cg_viewer_set_separator(viewer, separator);
    separator[0] = '?';
    shows(viewer, "Prod(a,e,f,b)", "a--e--f--b");
    cg_viewer_add_epsilon(viewer, "e");
    shows(viewer, "Prod(a,e,f,b)", "a--f--b");
    cg_spec *spec = parsed("W = Prod(a, f, b); a = Atom; b = Atom; f = Epsilon");
    cg_viewer_set_spec(viewer, spec);
    cg_spec_free(spec);
    shows(viewer, "Prod(a,f,b)", "a--b");
    cg_viewer_free(viewer);

    viewer = cg_viewer_new(cg_format_named("tree"));
    shows(viewer, "Prod(a,Set(b))", "a\n`- b");
    cg_viewer_set_unicode(viewer, true);
    shows(viewer, "Prod(a,Set(b))", "a\n└─ b");
    cg_viewer_set_raw(viewer, true);
    shows(viewer, "Prod(a,Set(b))", "Prod\n├─ a\n└─ Set\n   └─ b");
    cg_viewer_free(viewer);
}

/* Prints one structure in every format, for comparison with cg-show. */
static void check_formats(void)
{
    static const char structure[] = "Set(Cycle(Z[3]),Cycle(Z[2],Z[1]))";
    for (size_t i = 0; cg_format_at(i); i++) {
        const cg_format *format = cg_format_at(i);
        CHECK(cg_format_named(format->name) == format);
        cg_viewer *viewer = cg_viewer_new(format);
        cg_gallery *gallery = NULL;
        const bool is_picture = format->kind == CG_FORMAT_PICTURE;
        CHECK(cg_view(&out, viewer, structure, strlen(structure), &error) ==
              (is_picture ? CG_ERROR_UNSUPPORTED : CG_OK));
        CHECK(cg_gallery_new(&gallery, viewer, &error) ==
              (is_picture ? CG_OK : CG_ERROR_UNSUPPORTED));
        if (is_picture) {
            CHECK(cg_gallery_add(gallery, "Set(", 4, &error) == CG_ERROR_INPUT);
            CHECK_OK(cg_gallery_add(gallery, structure, strlen(structure), &error));
            cg_gallery_draw(&out, gallery);
        }
        printf("%s%s", cg_text_string(&out), is_picture ? "" : "\n");
        out.length = 0;
        cg_gallery_free(gallery);
        cg_viewer_free(viewer);
    }
    CHECK(!cg_format_named("nothing"));
    CHECK(cg_starts_constructor("Set(", 4) && cg_starts_constructor("Pointed[", 8));
    CHECK(!cg_starts_constructor("Set(", 3) && !cg_starts_constructor("Set[", 4));
    CHECK(!cg_starts_constructor("Sets(", 5) && !cg_starts_constructor("(", 1));
    check_viewers();
}

static void check_stored(const char *text, size_t length)
{
    cg_table *table = NULL;
    cg_spec *spec = NULL;
    uint64_t size = 0;
    CHECK(cg_is_table(text, length));
    CHECK_OK(cg_table_read(&table, &spec, text, length, &error));
    CHECK(cg_table_size(&size, table) && size == 8);
    CHECK(!cg_table_digits(collect_digits, &out, table, "B", 7, 9));
    CHECK(!cg_table_digits(collect_digits, &out, table, "B", 3, 2));
    CHECK(!cg_table_digits(collect_digits, &out, table, "C", 0, 8));
    CHECK(cg_table_digits(collect_digits, &out, table, cg_spec_start(spec), 0, 8));
    expect(CATALAN);
    cg_table_free(table);
    CHECK_OK(cg_count_digits(collect_digits, &out, spec, 0, 8, NULL, &error));
    expect(CATALAN);
    cg_spec_free(spec);
}

/* Prints the table of BINARY, and checks the one in the file. */
static void check_tables(const char *path)
{
    cg_text text = {0};
    cg_spec *spec = parsed(BINARY), *back = NULL;
    CHECK_OK(cg_table_write(collect, &text, spec, 8, NULL, &error));
    fputs(cg_text_string(&text), stdout);
    check_stored(text.data, text.length);
    cg_table *table = NULL;
    *strstr(text.data, "429") = '5';
    CHECK(cg_table_read(&table, &back, text.data, text.length, &error) == CG_ERROR_INPUT);
    CHECK(!table && !back && strstr(error.message, CG_REMEDY_NEW_TABLE));
    CHECK(!cg_is_table(BINARY, strlen(BINARY)) && !cg_is_table("", 0));
    CHECK(cg_table_read(&table, &back, "", 0, &error) == CG_ERROR_INPUT);

    text.length = 0;
    CHECK_OK(cg_read_file(&text, path, &error));
    check_stored(text.data, text.length);
    CHECK(cg_read_file(&text, "no such file", &error) == CG_ERROR_SYSTEM);

    mpq_t half;
    mpq_init(half);
    mpq_set_ui(half, 1, 2);
    CHECK_OK(cg_spec_set_weight(spec, "Z", half, &error));
    CHECK(cg_table_write(collect, &out, spec, 8, NULL, &error) == CG_ERROR_UNSUPPORTED);
    CHECK_OK(cg_count_digits(collect_digits, &out, spec, 3, 4, NULL, &error));
    expect("3:1/4 4:5/16 ");
    mpq_clear(half);
    cg_spec_free(spec);
    cg_text_clear(&text);
}

/* The last tree of size 3 and the first of size 4; then a format that refuses them. */
static void check_viewed_members(cg_cursor *cursor, const cg_spec *spec)
{
    cg_viewer *viewer = cg_viewer_new(cg_format_named("newick"));
    cg_viewer *map = cg_viewer_new(cg_format_named("map"));
    cg_viewer_set_spec(viewer, spec);
    mpz_t first;
    mpz_init_set_ui(first, 1);
    size_t ends[2] = {0, 0};
    CHECK(cg_list_view(&out, NULL, cursor, viewer, first, 21, &error) == CG_ERROR_RANGE);
    CHECK(cg_list_view(&out, ends, cursor, map, first, 2, &error) == CG_ERROR_INPUT && !ends[0]);
    CHECK_OK(cg_list_view(&out, ends, cursor, viewer, first, 2, &error));
    CHECK(ends[0] == 11 && ends[1] == 26);
    expect("((Z,Z),Z);\n(Z,(Z,(Z,Z)));\n");
    cg_rng rng;
    cg_rng_init(&rng, 1, 0);
    CHECK(cg_sample_view(&out, cursor, map, &rng, &error) == CG_ERROR_INPUT && out.length == 0);
    CHECK_OK(cg_rng_init_system(&rng, &error));
    CHECK_OK(cg_sample_view(&out, cursor, viewer, &rng, &error));
    CHECK(out.length >= 10 && out.length <= 18 && out.data[out.length - 1] == ';');
    out.length = 0;
    mpz_clear(first);
    cg_viewer_free(map);
    cg_viewer_free(viewer);
}

/* The 2 + 5 + 14 trees of the sizes 3 to 5, by a listing, by their places and by the catalog. */
static void check_ranks(void)
{
    static const uint64_t first_rank[] = {[3] = 0, [4] = 2, [5] = 7};
    cg_spec *spec = parsed(BINARY);
    cg_family *family = NULL;
    cg_catalog *catalog = NULL;
    CHECK_OK(cg_class_open(&family, spec, 3, 5, NULL, &error));
    CHECK_OK(cg_class_prepare(family, CG_USE_RANKS, &error));
    CHECK_OK(cg_catalog_new(&catalog, spec, NULL, &error));
    cg_cursor *cursor = cg_cursor_new(family);
    cg_catalog_cursor *any = cg_catalog_cursor_new(catalog);
    mpz_t rank, back;
    mpz_inits(rank, back, NULL);
    cg_text all = {0};
    CHECK(cg_list(&all, cursor, rank, 22, &error) == CG_ERROR_RANGE && all.length == 0);
    check_viewed_members(cursor, spec);
    CHECK_OK(cg_list(&all, cursor, rank, 21, &error));
    const char *line = cg_text_string(&all);
    uint64_t size = 0, size_back = 0;
    for (uint64_t i = 0; i < 21; i++) {
        const size_t length = strcspn(line, "\n");
        mpz_set_ui(rank, i);
        CHECK_OK(cg_class_locate(&size, rank, cursor, rank, &error));
        CHECK(size == 3U + (i >= 2) + (i >= 7) && mpz_cmp_ui(rank, i - first_rank[size]) == 0);
        CHECK_OK(cg_catalog_rank(&size_back, back, any, line, length, &error));
        CHECK(size_back == size && mpz_cmp(back, rank) == 0);
        CHECK_OK(cg_catalog_unrank(&out, any, size, rank, &error));
        CHECK(out.length == length && memcmp(out.data, line, length) == 0);
        out.length = 0;
        line += length + 1;
    }
    CHECK(*line == '\0');
    mpz_set_ui(rank, 21);
    CHECK(cg_class_locate(&size, rank, cursor, rank, &error) == CG_ERROR_RANGE);
    CHECK_OK(cg_catalog_count(back, any, 20, &error));
    CHECK(mpz_cmp_ui(back, 1767263190) == 0);
    CHECK(cg_catalog_count(back, any, UINT64_MAX, &error) == CG_ERROR_LIMIT);
    CHECK_OK(cg_family_drawable(&size, family, 100, &error));
    CHECK_OK(cg_family_drawable(&size_back, family, 4, &error));
    CHECK(size == 21 && size_back == 4);
    mpz_clears(rank, back, NULL);
    cg_text_clear(&all);
    cg_catalog_cursor_free(any);
    cg_catalog_free(catalog);
    cg_cursor_free(cursor);
    cg_family_free(family);

    CHECK_OK(cg_class_open(&family, spec, 0, 0, NULL, &error));
    CHECK(cg_class_prepare(family, CG_USE_SAMPLES, &error) == CG_ERROR_RANGE);
    CHECK(cg_family_drawable(&size, family, 4, &error) == CG_OK && size == 0);
    cg_family_free(family);
    cg_spec_free(spec);
}

static void keep_cost(void *kept, const cg_cost *cost)
{
    *(cg_cost *)kept = *cost;
}

/* Measured steps, summed over two cursors, against those that the cost algebra expects. */
static void check_statistics(void)
{
    enum { SAMPLES = 4000, SIZE = 30 };
    cg_spec *spec = parsed(BINARY);
    cg_family *family = NULL;
    CHECK_OK(cg_class_open(&family, spec, SIZE, SIZE, NULL, &error));
    CHECK(!cg_class_statistics(family));
    CHECK_OK(cg_class_keep_statistics(family, &error));
    cg_cursor *cursors[] = {cg_cursor_new(family), cg_cursor_new(family)};
    for (uint64_t i = 0; i < SAMPLES; i++) {
        cg_rng rng;
        cg_rng_init(&rng, 1, i);
        CHECK_OK(cg_sample(&out, cursors[i % 2], &rng, &error));
        out.length = 0;
    }
    cg_cursor_free(cursors[0]);
    cg_cursor_free(cursors[1]);
    const cg_statistics *found = cg_class_statistics(family);
    cg_cost cost = {0};
    CHECK_OK(cg_cost_sizes(keep_cost, &cost, spec, SIZE, SIZE, NULL, &error));
    CHECK(found->samples == SAMPLES && found->fewest_steps < found->most_steps);
    CHECK(fabs(found->mean_steps - cost.mean) < 5 * cost.deviation / sqrt(SAMPLES));
    CHECK(fabs(found->deviation / cost.deviation - 1) < 0.1);
    cg_family_free(family);
    cg_spec_free(spec);
}

static void check_accessors(void)
{
    static const char text[] = "A = Set(P); B = Z; C = B; P = External";
    cg_spec *spec = parsed(text);
    size_t length = 0, rows = 0;
    CHECK(strcmp(cg_spec_source(&length, spec), text) == 0 && length == strlen(text));
    CHECK(strcmp(cg_spec_start(spec), "A") == 0 && !cg_spec_start_is_named(spec));
    CHECK(strcmp(cg_spec_class(spec, 2), "C") == 0 && !cg_spec_class(spec, 4));
    const char *names[2] = {NULL, NULL};
    CHECK(cg_spec_unused(names, 1, spec) == 2 && strcmp(names[0], "B") == 0 && !names[1]);

    /* Partitions into the parts 1 and 2, and then into twos of three colours. */
    static const char csv[] = "size,count\n1,1\n2,1\n", titled[] = "9 9\n2 3\n4 x\n";
    CHECK_OK(cg_spec_read_counts(&rows, spec, "P", csv, strlen(csv), NULL, &error));
    CHECK_OK(cg_count_digits(collect_digits, &out, spec, 3, 4, NULL, &error));
    CHECK(rows == 2);
    CHECK_OK(cg_spec_clear_counts(spec, "P", &error));
    const cg_fields_options layout = {.skip_given = true, .skip_rows = 1};
    CHECK(cg_spec_read_counts(&rows, spec, "P", titled, strlen(titled), &layout, &error) ==
          CG_ERROR_INPUT);
    CHECK(rows == 1 && error.line == 3 && error.column == 3);
    CHECK_OK(cg_count_digits(collect_digits, &out, spec, 3, 4, NULL, &error));
    expect("3:2 4:3 3:0 4:6 ");
    CHECK(cg_spec_clear_counts(spec, "B", &error) == CG_ERROR_INPUT);

    CHECK(!cg_spec_is_labelled(spec));
    cg_spec_set_labelled(spec, true);
    CHECK_OK(cg_spec_set_start(spec, "C", &error));
    CHECK(cg_spec_is_labelled(spec) && cg_spec_start_is_named(spec));
    cg_spec_free(spec);
}

static void check_ksets(void)
{
    cg_spec *spec = parsed("K = Combination(4, size = 2)"), *back = NULL;
    cg_catalog *catalog = NULL;
    CHECK(cg_catalog_new(&catalog, spec, NULL, &error) == CG_ERROR_UNSUPPORTED);
    CHECK(cg_spec_equations(&out, spec, &error) == CG_ERROR_UNSUPPORTED);
    CHECK(cg_spec_standard(&out, spec, 2, NULL, &error) == CG_ERROR_UNSUPPORTED);
    CHECK(cg_count_digits(collect_digits, &out, spec, 2, 2, NULL, &error) == CG_ERROR_UNSUPPORTED);
    cg_family *family = NULL;
    CHECK_OK(cg_class_open(&family, spec, 2, 2, NULL, &error));
    CHECK(cg_class_keep_statistics(family, &error) == CG_ERROR_UNSUPPORTED);
    cg_cursor *cursor = cg_cursor_new(family);
    mpz_t rank;
    mpz_init_set_ui(rank, 4);
    uint64_t size = 0;
    CHECK(cg_class_locate(&size, rank, cursor, rank, &error) == CG_ERROR_UNSUPPORTED);
    CHECK(cg_list(&out, cursor, rank, 3, &error) == CG_ERROR_RANGE);
    CHECK_OK(cg_list(&out, cursor, rank, 2, &error));
    expect("K(2,4)\nK(3,4)\n");
    cg_table *table = NULL;
    CHECK_OK(cg_table_write(collect, &out, spec, 0, NULL, &error));
    CHECK_OK(cg_table_read(&table, &back, out.data, out.length, &error));
    CHECK(!cg_table_size(&size, table) && cg_spec_is_kset(back));
    mpz_clear(rank);
    cg_table_free(table);
    cg_cursor_free(cursor);
    cg_family_free(family);
    cg_spec_free(back);
    cg_spec_free(spec);
}

/* Prints the name, standard form and equations of each example that has them. */
static void print_calculus(void)
{
    for (size_t i = 0; cg_example_name(i); i++) {
        const char *text = NULL;
        CHECK_OK(cg_example_text(&text, cg_example_name(i), &error));
        cg_spec *spec = parsed(text);
        if (cg_spec_standard(&out, spec, 20, NULL, &error) == CG_OK)
            CHECK_OK(cg_spec_equations(&out, spec, &error));
        printf("@%s\n%s", cg_example_name(i), cg_text_string(&out));
        out.length = 0;
        cg_spec_free(spec);
    }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {{"formats", check_formats},       {"ranks", check_ranks},
                 {"statistics", check_statistics}, {"accessors", check_accessors},
                 {"ksets", check_ksets},           {"calculus", print_calculus}};
    CHECK(argc >= 2);
    bool ran = argc == 3 && strcmp(argv[1], "tables") == 0;
    if (ran)
        check_tables(argv[2]);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        if (strcmp(argv[1], parts[i].name) == 0) {
            parts[i].run();
            ran = true;
        }
    }
    cg_text_clear(&out);
    return !ran;
}
