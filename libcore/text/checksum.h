/* The CRC of POSIX cksum, so that a shell can check what cg has written. */
#ifndef CG_TEXT_CHECKSUM_H
#define CG_TEXT_CHECKSUM_H

#include <stddef.h>
#include <stdint.h>

enum { CG_CHECKSUM_STRIDE = 16 };

/* Start from {0}. */
typedef struct {
    uint32_t crc;
    uint64_t length;
    uint32_t tables[CG_CHECKSUM_STRIDE][256]; /* of a byte followed by so many zero bytes */
} cg_checksum;

void cg_checksum_add(cg_checksum *checksum, const char *bytes, size_t length);
uint32_t cg_checksum_value(const cg_checksum *checksum);

#endif
