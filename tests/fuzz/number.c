/* The parsers of numbers agree with each other wherever two of them accept a text. */
#include "base/number.h"
#include "support/check.h"
#include "support/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *text = (const char *)data;
    mpz_t integer, first, last;
    mpq_t rational;
    mpz_inits(integer, first, last, NULL);
    mpq_init(rational);
    cg_error error;
    uint64_t word = 0, other = 0;
    const bool is_word = cg_parse_u64(&word, text, size, 0, UINT64_MAX, &error) == CG_OK;
    if (cg_parse_integer(integer, text, size, &error) == CG_OK) {
        CHECK(!is_word || mpz_cmp_ui(integer, word) == 0);
        CHECK_OK(cg_parse_rational(rational, text, size, CG_DECIMAL_EITHER, &error));
        CHECK(mpq_cmp_z(rational, integer) == 0);
    } else {
        CHECK(!is_word);
        if (cg_parse_rational(rational, text, size, (cg_decimal_mark)(size % 3), &error) == CG_OK)
            CHECK(mpz_sgn(mpq_denref(rational)) > 0);
        if (cg_parse_range(first, last, text, size, &error) == CG_OK)
            CHECK(cg_is_range(text, size) && mpz_cmp(first, last) <= 0);
    }
    if (cg_parse_u64_range(&word, &other, text, size, 1000, &error) == CG_OK)
        CHECK(word <= other && other <= 1000);
    if (cg_parse_bytes(&word, text, size, &error) == CG_OK)
        CHECK(word > 0);
    mpz_clears(integer, first, last, NULL);
    mpq_clear(rational);
    return 0;
}
