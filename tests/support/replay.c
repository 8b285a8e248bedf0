/* The main of a fuzz target that is built without libFuzzer: runs it once on each file named.
 * The linker takes it from the archive only for a program that has no main. */
#include "support/check.h"
#include "support/fuzz.h"

#include "base/text.h"

#include <stdio.h>

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        CHECK_MSG(file, "cannot open %s", argv[i]);
        cg_text bytes = {0};
        for (size_t length = 1; length > 0; bytes.length += length)
            length = fread(cg_text_reserve(&bytes, BUFSIZ), 1, BUFSIZ, file);
        fclose(file);
        /* No spare byte at the end, so that a sanitizer sees a read past it. */
        uint8_t *exact = cg_resize(bytes.data, bytes.length, 1);
        LLVMFuzzerTestOneInput(exact, bytes.length);
        free(exact);
    }
    return 0;
}
