#include "term/canonical.h"
#include "view/viewer.h"

typedef enum { NO_OBJECT, OBJECT, DRAWN_OBJECT } object_need;

static const struct {
    const char *name;
    bool sorted; /* its output depends on the order of members */
    object_need object;
    void (*append)(cg_text *out, cg_viewer *viewer);
} formats[] = {
    [CG_FORMAT_TERM] = {"term", false, NO_OBJECT, NULL},
    [CG_FORMAT_COMPACT] = {"compact", true, NO_OBJECT, cg_view_compact},
    [CG_FORMAT_WORD] = {"word", true, NO_OBJECT, cg_view_word},
    [CG_FORMAT_SIZES] = {"sizes", true, NO_OBJECT, cg_view_sizes},
    [CG_FORMAT_STATS] = {"stats", false, OBJECT, cg_view_stats},
    [CG_FORMAT_MAP] = {"map", false, OBJECT, NULL},
    [CG_FORMAT_NEWICK] = {"newick", true, OBJECT, cg_view_newick},
    [CG_FORMAT_JSON] = {"json", true, NO_OBJECT, cg_view_json},
    [CG_FORMAT_TREE] = {"tree", true, DRAWN_OBJECT, cg_view_tree},
    [CG_FORMAT_DOT] = {"dot", true, DRAWN_OBJECT, NULL},
    [CG_FORMAT_SVG] = {"svg", true, DRAWN_OBJECT, NULL},
};

cg_status cg_format_parse(cg_format *format, const char *name, bool one_line, cg_error *error)
{
    const size_t count = one_line ? CG_FORMAT_TREE : CG_COUNT_OF(formats);
    for (size_t i = 0; i < CG_COUNT_OF(formats); i++) {
        if (strcmp(name, formats[i].name) != 0)
            continue;
        if (i >= count)
            return cg_fail(error, CG_ERROR_INPUT,
                           "the format '%s' takes several lines; pipe the structures into "
                           "'cg-show -f %s'",
                           name, name);
        *format = (cg_format)i;
        return CG_OK;
    }
    cg_text names = {0};
    for (size_t i = 0; i < count; i++)
        cg_text_printf(&names, "%s%s", i ? ", " : "", formats[i].name);
    cg_error_set(error, CG_ERROR_INPUT, 0, 0, "unknown format '%.64s'; the formats are %s", name,
                 cg_text_string(&names));
    cg_text_clear(&names);
    return CG_ERROR_INPUT;
}

cg_viewer *cg_viewer_new(const cg_view_options *options)
{
    cg_viewer *viewer = cg_alloc(1, sizeof *viewer);
    viewer->options = *options;
    if (!options->separator)
        viewer->options.separator = " ";
    return viewer;
}

void cg_viewer_free(cg_viewer *viewer)
{
    if (!viewer)
        return;
    cg_term_clear(&viewer->term);
    cg_measure_clear(&viewer->measure);
    cg_object_clear(&viewer->object);
    cg_writer_clear(&viewer->writer);
    cg_text_clear(&viewer->sorted);
    cg_text_clear(&viewer->scratch);
    free(viewer);
}

static cg_status read_as_written(cg_viewer *viewer, const char *structure, size_t length,
                                 cg_error *error)
{
    CG_TRY(cg_term_parse(&viewer->term, structure, length, error));
    return cg_term_measure(&viewer->measure, &viewer->term, &viewer->options.hints, error);
}

static cg_status sort_members(cg_viewer *viewer, cg_error *error)
{
    cg_text *sorted = &viewer->sorted;
    sorted->length = 0;
    cg_term_canonical(sorted, &viewer->writer, &viewer->term, &viewer->measure);
    if (memcmp(sorted->data, viewer->term.text, sorted->length) == 0)
        return CG_OK;
    return read_as_written(viewer, sorted->data, sorted->length, error);
}

static cg_object_style object_style(const cg_view_options *options)
{
    if (options->raw && options->format != CG_FORMAT_MAP)
        return CG_OBJECT_RAW;
    return formats[options->format].object == DRAWN_OBJECT ? CG_OBJECT_WITH_GAPS : CG_OBJECT_PLAIN;
}

cg_status cg_viewer_read(cg_viewer *viewer, const char *structure, size_t length, cg_error *error)
{
    const cg_view_options *options = &viewer->options;
    CG_TRY(read_as_written(viewer, structure, length, error));
    if (formats[options->format].sorted && !options->canonical)
        CG_TRY(sort_members(viewer, error));
    if (formats[options->format].object != NO_OBJECT)
        cg_object_build(&viewer->object, &viewer->term, &viewer->measure, object_style(options));
    return CG_OK;
}

cg_status cg_view(cg_text *out, cg_viewer *viewer, const char *structure, size_t length,
                  cg_error *error)
{
    const cg_format format = viewer->options.format;
    if (format == CG_FORMAT_TERM && viewer->options.canonical) {
        cg_text_append(out, structure, length);
        return CG_OK;
    }
    CG_TRY(cg_viewer_read(viewer, structure, length, error));
    if (format == CG_FORMAT_MAP)
        return cg_view_map(out, viewer, error);
    if (format == CG_FORMAT_TERM)
        cg_term_canonical(out, &viewer->writer, &viewer->term, &viewer->measure);
    else if (formats[format].append)
        formats[format].append(out, viewer);
    else
        return cg_fail(error, CG_ERROR_UNSUPPORTED, "a picture is made by a gallery");
    return CG_OK;
}
