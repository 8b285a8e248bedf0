/* Part of cg.h, which is the header to include: the formats and pictures of cg-show(1). */

typedef enum {
    CG_FORMAT_LINE,   /* a structure is one line */
    CG_FORMAT_LINES,  /* it may take several */
    CG_FORMAT_PICTURE /* all structures make one document: see cg_gallery */
} cg_format_kind;

/* Only the library makes these, and it may add fields at the end. */
typedef struct {
    const char *name;
    const char *summary; /* a few words, for help */
    const char *columns; /* the names of its columns, split by tabs */
    cg_format_kind kind;
} cg_format;

/* Format number `index`, from 0; NULL past the last. The first is "term", the canonical text. */
const cg_format *cg_format_at(size_t index);

/* The format of this name, or NULL. */
const cg_format *cg_format_named(const char *name);

/* The format in which the tools print and read this class unasked: "text" or "term". */
const cg_format *cg_spec_format(const cg_spec *spec);

/* Whether the text starts as a constructor does in a structure: with "Set(" or "Pointed[", say. */
bool cg_starts_constructor(const char *text, size_t length);

/* Turns the text of structures into one format. For one thread at a time. */
typedef struct cg_viewer cg_viewer;

/* `format` comes from one of the two functions above. */
cg_viewer *cg_viewer_new(const cg_format *format);
/* NULL is allowed. */
void cg_viewer_free(cg_viewer *viewer);

/* Says that the structures come unchanged from a family of this specification. The viewer takes the
 * labelling and the named epsilons from it, and does not sort the members of sets again. If
 * cg_spec_is_text holds, "json" shows a string. It keeps no pointer to `spec`. */
void cg_viewer_set_spec(cg_viewer *viewer, const cg_spec *spec);

/* Says whether the last number in an atom's brackets is a label. By default the viewer guesses. */
void cg_viewer_set_labelled(cg_viewer *viewer, bool labelled);

/* Says that the leaf `name` has size 0. */
void cg_viewer_add_epsilon(cg_viewer *viewer, const char *name);

/* Shows the constructors, not the object that they build. */
void cg_viewer_set_raw(cg_viewer *viewer, bool raw);

/* Allows line-drawing characters in place of ASCII. */
void cg_viewer_set_unicode(cg_viewer *viewer, bool unicode);

/* Copies the text that stands between the atoms of a word. The default is a space. */
void cg_viewer_set_separator(cg_viewer *viewer, const char *separator);

/* Appends one structure, with no final line end. `structure` must not lie in `out`. CG_ERROR_INPUT,
 * mostly with a column, if it is malformed or the format cannot show it; CG_ERROR_UNSUPPORTED for a
 * picture. An error leaves `out` as it was. */
cg_status cg_view(cg_text *out, cg_viewer *viewer, const char *structure, size_t length,
                  cg_error *error);

/* As cg_list, but each member is in the viewer's format. For a class this is several times faster
 * than cg_view on each. `ends` is NULL, or gets the length of `out` after each member and its line
 * end. After an error, `out` and `ends` hold the members before it. */
cg_status cg_list_view(cg_text *out, size_t *ends, cg_cursor *cursor, cg_viewer *viewer,
                       const mpz_t first, uint64_t count, cg_error *error);

/* As cg_sample and then cg_view, with the same use of the stream, and often faster. */
cg_status cg_sample_view(cg_text *out, cg_cursor *cursor, cg_viewer *viewer, cg_rng *rng,
                         cg_error *error);

/* One picture of any number of structures, in a grid. For one thread at a time. */
typedef struct cg_gallery cg_gallery;

/* The gallery works through `viewer`, which must outlive it. CG_ERROR_UNSUPPORTED unless the
 * viewer's format is a picture. */
cg_status cg_gallery_new(cg_gallery **gallery, cg_viewer *viewer, cg_error *error);
/* NULL is allowed. */
void cg_gallery_free(cg_gallery *gallery);

/* Keeps a copy of one structure, or fails as cg_view does and changes nothing. */
cg_status cg_gallery_add(cg_gallery *gallery, const char *structure, size_t length,
                         cg_error *error);

/* Appends the whole document, with its last line end, in linear time. Call it once, after the last
 * structure. */
void cg_gallery_draw(cg_text *out, cg_gallery *gallery);

/* How often each value occurs, as bars. For one thread at a time. */
typedef struct cg_histogram cg_histogram;

typedef enum { CG_BARS_ASCII, CG_BARS_UNICODE, CG_BARS_SVG } cg_bar_style;

cg_histogram *cg_histogram_new(void);
/* NULL is allowed. */
void cg_histogram_free(cg_histogram *histogram);

/* Adds to the count of a value, which is any text. `count` is not negative. */
void cg_histogram_add(cg_histogram *histogram, const char *value, size_t length, const mpq_t count);

/* Appends whole lines. If every value is a number, the bars stand in their order, and neighbours
 * share one where there are too many. Otherwise the most frequent values come first. */
void cg_histogram_draw(cg_text *out, const cg_histogram *histogram, cg_bar_style style);
