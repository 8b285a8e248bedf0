/* What each file of tests/fuzz/ defines. */
#ifndef CG_TESTS_FUZZ_H
#define CG_TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
