#include "view/viewer.h"

#include "term/canonical.h"

cg_viewer *cg_viewer_new(const cg_format *format)
{
    cg_viewer *viewer = cg_alloc(1, sizeof *viewer);
    viewer->class = (const cg_format_class *)format;
    viewer->hints.epsilons = &viewer->epsilons;
    cg_viewer_set_separator(viewer, " ");
    return viewer;
}

void cg_viewer_free(cg_viewer *viewer)
{
    if (!viewer)
        return;
    cg_map_clear(&viewer->epsilons);
    cg_text_clear(&viewer->separator);
    cg_term_clear(&viewer->term);
    cg_measure_clear(&viewer->measure);
    cg_object_clear(&viewer->object);
    cg_writer_clear(&viewer->writer);
    cg_text_clear(&viewer->sorted);
    cg_text_clear(&viewer->scratch);
    cg_text_clear(&viewer->listed);
    cg_text_clear(&viewer->filled);
    free(viewer);
}

void cg_viewer_set_labelled(cg_viewer *viewer, bool labelled)
{
    viewer->hints.labelling = labelled ? CG_LABELS_YES : CG_LABELS_NO;
}

void cg_viewer_add_epsilon(cg_viewer *viewer, const char *name)
{
    cg_map_add(&viewer->epsilons, name, strlen(name));
}

void cg_viewer_set_raw(cg_viewer *viewer, bool raw)
{
    viewer->raw = raw;
}

void cg_viewer_set_unicode(cg_viewer *viewer, bool unicode)
{
    viewer->unicode = unicode;
}

void cg_viewer_set_separator(cg_viewer *viewer, const char *separator)
{
    viewer->separator.length = 0;
    cg_text_puts(&viewer->separator, separator);
}

static cg_status read_as_written(cg_viewer *viewer, const char *structure, size_t length,
                                 cg_error *error)
{
    CG_TRY((viewer->canonical ? cg_term_parse_printed : cg_term_parse)(&viewer->term, structure,
                                                                       length, error));
    return cg_term_measure(&viewer->measure, &viewer->term, &viewer->hints, error);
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

static cg_object_style object_style(const cg_viewer *viewer)
{
    if (viewer->raw && viewer->class->need != CG_NEEDS_MEANING)
        return CG_OBJECT_RAW;
    return viewer->class->need == CG_NEEDS_DRAWING ? CG_OBJECT_WITH_GAPS : CG_OBJECT_PLAIN;
}

cg_status cg_viewer_read_unchecked(cg_viewer *viewer, const char *structure, size_t length,
                                   cg_error *error)
{
    const cg_format_class *class = viewer->class;
    CG_TRY(read_as_written(viewer, structure, length, error));
    if (class->sorted && !viewer->canonical)
        CG_TRY(sort_members(viewer, error));
    if (class->need != CG_NEEDS_TERM)
        cg_object_build(&viewer->object, &viewer->term, &viewer->measure, object_style(viewer));
    return CG_OK;
}

cg_status cg_viewer_read(cg_viewer *viewer, const char *structure, size_t length, cg_error *error)
{
    CG_TRY(cg_viewer_read_unchecked(viewer, structure, length, error));
    return viewer->class->check ? viewer->class->check(viewer, error) : CG_OK;
}

static void append_term(cg_text *out, cg_viewer *viewer)
{
    cg_term_canonical(out, &viewer->writer, &viewer->term, &viewer->measure);
}

const cg_format_class cg_term_format = {
    .format = {"term", "the canonical text", "structure", CG_FORMAT_LINE},
    .need = CG_NEEDS_TERM,
    .append = append_term,
    .fold = &cg_term_fold,
};

cg_status cg_view(cg_text *out, cg_viewer *viewer, const char *structure, size_t length,
                  cg_error *error)
{
    if (!viewer->class->append)
        return cg_fail(error, CG_ERROR_UNSUPPORTED, "a picture is made by a gallery");
    if (viewer->class == &cg_term_format && viewer->canonical) {
        cg_text_append(out, structure, length);
        return CG_OK;
    }
    CG_TRY(cg_viewer_read(viewer, structure, length, error));
    viewer->class->append(out, viewer);
    return CG_OK;
}
