#include "text/checksum.h"

static uint32_t add_byte(const cg_checksum *checksum, uint32_t crc, uint8_t byte)
{
    return crc << 8 ^ checksum->tables[0][crc >> 24 ^ byte];
}

static void make_tables(cg_checksum *checksum)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t crc = byte << 24;
        for (int bit = 0; bit < 8; bit++)
            crc = crc << 1 ^ (crc >> 31 ? UINT32_C(0x04C11DB7) : 0);
        checksum->tables[0][byte] = crc;
    }
    for (size_t zeros = 1; zeros < CG_CHECKSUM_STRIDE; zeros++)
        for (size_t byte = 0; byte < 256; byte++)
            checksum->tables[zeros][byte] =
                add_byte(checksum, checksum->tables[zeros - 1][byte], 0);
}

void cg_checksum_add(cg_checksum *checksum, const char *bytes, size_t length)
{
    if (checksum->tables[0][1] == 0)
        make_tables(checksum);
    const uint8_t *at = (const uint8_t *)bytes;
    uint32_t crc = checksum->crc;
    checksum->length += length;
    for (; length >= CG_CHECKSUM_STRIDE; length -= CG_CHECKSUM_STRIDE, at += CG_CHECKSUM_STRIDE) {
        uint32_t next = 0;
#pragma GCC unroll 16
        for (size_t i = CG_CHECKSUM_STRIDE; i-- > 0;)
            next ^= checksum->tables[CG_CHECKSUM_STRIDE - 1 - i]
                                    [at[i] ^ (i < 4 ? (uint8_t)(crc >> (24 - 8 * i)) : 0)];
        crc = next;
    }
    for (; length > 0; length--)
        crc = add_byte(checksum, crc, *at++);
    checksum->crc = crc;
}

uint32_t cg_checksum_value(const cg_checksum *checksum)
{
    uint32_t crc = checksum->crc;
    for (uint64_t length = checksum->length; length > 0; length >>= 8)
        crc = add_byte(checksum, crc, (uint8_t)length);
    return ~crc;
}
