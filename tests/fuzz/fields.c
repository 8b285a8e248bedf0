/* Any text splits into fields that lie in their line, or fails with a place. */
#include "text/fields.h"
#include "support/check.h"
#include "support/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const cg_fields_options options = {.decimal_comma = size % 5 == 0, .skip_given = size % 7 == 0};
    cg_fields fields;
    cg_error error;
    cg_status status =
        cg_fields_init(&fields, (const char *)data, size, size % 3, &options, &error);
    while (!status && !(status = cg_fields_next(&fields, &error)) && fields.row.count > 0) {
        for (size_t i = 0; i < fields.row.count; i++) {
            const cg_field *field = &fields.row.items[i];
            CHECK(field->offset + field->length <= fields.line.length);
            uint64_t value = 0;
            if (i < 4 && cg_fields_u64(&value, &fields, i, 0, UINT64_MAX, &error) != CG_OK)
                CHECK(error.line == fields.line.number && error.column > 0);
        }
    }
    CHECK(status == CG_OK || (error.line > 0 && error.column > 0));
    cg_fields_clear(&fields);
    return 0;
}
