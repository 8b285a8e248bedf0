#include "stream/viewing.h"

#include "base/error.h"
#include "base/text.h"

enum { MAX_FORMATS = 64 };

cg_viewer *viewing_new(const view_request *request)
{
    cg_viewer *viewer = cg_viewer_new(request->format);
    if (request->spec)
        cg_viewer_set_spec(viewer, request->spec);
    if (request->labels != LABELS_UNSAID)
        cg_viewer_set_labelled(viewer, request->labels == LABELS_YES);
    for (size_t i = 0; i < request->epsilons.count; i++)
        cg_viewer_add_epsilon(viewer, request->epsilons.items[i]);
    if (request->separator)
        cg_viewer_set_separator(viewer, request->separator);
    cg_viewer_set_raw(viewer, request->raw);
    cg_viewer_set_unicode(viewer, request->unicode);
    return viewer;
}

static void *start_viewer(void *request)
{
    return viewing_new(request);
}

static void finish_viewer(void *request, void *viewer)
{
    (void)request;
    cg_viewer_free(viewer);
}

static cg_status view_line(cg_text *out, void *viewer, const char *line, size_t length,
                           cg_error *error)
{
    return cg_view(out, viewer, line, length, error);
}

stream_mapper viewing_mapper(view_request *request)
{
    return (stream_mapper){{request, start_viewer, finish_viewer}, view_line, true};
}

typedef struct {
    const char *names[MAX_FORMATS + 1]; /* NULL follows the last */
} format_names;

typedef enum { ANY_FORMAT, ONE_LINE, READABLE } format_use;

static format_names list_formats(format_use use)
{
    format_names list = {0};
    size_t count = 0;
    for (size_t i = 0; cg_format_at(i) && count < MAX_FORMATS; i++)
        if (use == READABLE ? cg_format_is_readable(cg_format_at(i))
                            : use == ANY_FORMAT || cg_format_at(i)->kind == CG_FORMAT_LINE)
            list.names[count++] = cg_format_at(i)->name;
    if (use == ANY_FORMAT && count < MAX_FORMATS)
        list.names[count] = VIEWING_HISTOGRAM;
    return list;
}

static cg_status choose_format(const cg_format **format, const char *name, format_use use,
                               cg_error *error)
{
    const format_names list = list_formats(use);
    option_offer(list.names);
    *format = cg_format_named(name);
    if (*format && use == ONE_LINE && (*format)->kind != CG_FORMAT_LINE)
        return cg_fail(error, CG_ERROR_INPUT,
                       "the format '%s' takes several lines; pipe the structures into "
                       "'cg-show -f %s'",
                       name, name);
    if (use == ANY_FORMAT && strcmp(name, VIEWING_HISTOGRAM) == 0)
        return CG_OK;
    if (*format && (use != READABLE || cg_format_is_readable(*format)))
        return CG_OK;
    cg_text names = {0};
    for (size_t i = 0; list.names[i]; i++)
        cg_text_printf(&names, "%s%s", i ? ", " : "", list.names[i]);
    cg_error_set(error, CG_ERROR_INPUT, 0, 0,
                 *format ? "the format '%.64s' cannot be read; the formats are %s"
                         : "unknown format '%.64s'; the formats are %s",
                 name, cg_text_string(&names));
    cg_text_clear(&names);
    return CG_ERROR_INPUT;
}

cg_status option_format(void *field, const char *argument, cg_error *error)
{
    return choose_format((const cg_format **)field, argument, ANY_FORMAT, error);
}

cg_status option_line_format(void *field, const char *argument, cg_error *error)
{
    return choose_format((const cg_format **)field, argument, ONE_LINE, error);
}

cg_status option_input_format(void *field, const char *argument, cg_error *error)
{
    return choose_format((const cg_format **)field, argument, READABLE, error);
}

void viewing_name_formats(cg_text *out)
{
    const format_names list = list_formats(ONE_LINE);
    cg_text_printf(out, "%s (default)", list.names[0]);
    for (size_t i = 1; list.names[i]; i++)
        cg_text_printf(out, "%s%s", list.names[i + 1] ? ", " : " or ", list.names[i]);
}

/* Neighbours with the same summary share a line. */
void viewing_describe_formats(cg_text *out, const cg_format *by_default)
{
    cg_text_printf(out, "  %-8s %s (the default)\n", by_default->name, by_default->summary);
    cg_text names = {0};
    for (size_t i = 0; cg_format_at(i); i++) {
        const cg_format *format = cg_format_at(i), *next = cg_format_at(i + 1);
        if (format == by_default)
            continue;
        cg_text_printf(&names, "%s%s", names.length ? ", " : "", format->name);
        if (next && strcmp(next->summary, format->summary) == 0)
            continue;
        cg_text_printf(out, "  %-8s %s\n", cg_text_string(&names), format->summary);
        names.length = 0;
    }
    cg_text_clear(&names);
}

cg_status option_labelled(void *field, const char *argument, cg_error *error)
{
    (void)argument, (void)error;
    *(labels_setting *)field = LABELS_YES;
    return CG_OK;
}

cg_status option_unlabelled(void *field, const char *argument, cg_error *error)
{
    (void)argument, (void)error;
    *(labels_setting *)field = LABELS_NO;
    return CG_OK;
}
