/* Part of cg.h, which is the header to include: what every finite set can do. */

/* ---- Families ----
 *
 * A family is a finite, ordered set whose members are lines of text. It may be shared between
 * threads; each thread works on it through a cursor of its own. */

typedef struct cg_family cg_family;
typedef struct cg_cursor cg_cursor;

/* Frees a family, after all its cursors. NULL is allowed. */
void cg_family_free(cg_family *family);

/* Sets `count` to the number of members. */
cg_status cg_family_count(mpz_t count, cg_family *family, cg_error *error);

cg_cursor *cg_cursor_new(cg_family *family);
void cg_cursor_free(cg_cursor *cursor);

/* Appends the member of this rank, from 0. CG_ERROR_RANGE if there is none. */
cg_status cg_unrank(cg_text *out, cg_cursor *cursor, const mpz_t rank, cg_error *error);

/* Sets `rank` to the rank of a member. CG_ERROR_INPUT, with a column, if it is no member. */
cg_status cg_rank(mpz_t rank, cg_cursor *cursor, const char *member, size_t length,
                  cg_error *error);

/* Append the member after, or before, the given one. CG_ERROR_RANGE at the end of the order. */
cg_status cg_next(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                  cg_error *error);
cg_status cg_previous(cg_text *out, cg_cursor *cursor, const char *member, size_t length,
                      cg_error *error);

/* Appends a random member: exactly uniform, or exactly by weight where the family has weights.
 * CG_ERROR_RANGE if there is none to draw. */
cg_status cg_sample(cg_text *out, cg_cursor *cursor, cg_rng *rng, cg_error *error);

/* Appends the `count` members from rank `first` on, each with a line end. This is much faster
 * than unranking each. CG_ERROR_RANGE, with nothing appended, unless all these ranks exist. */
cg_status cg_list(cg_text *out, cg_cursor *cursor, const mpz_t first, uint64_t count,
                  cg_error *error);

/* Sets `found` to the number of different members that cg_sample can give, or to `wanted` if that
 * is less. It is often far cheaper than the count. Ask it before drawing without replacement. */
cg_status cg_family_drawable(uint64_t *found, cg_family *family, uint64_t wanted, cg_error *error);
