#include "lib/codec/redundancy.h"

/* 1021 and 04C11DB7, lowest term first. */
#define CRC16_POLYNOMIAL UINT32_C(0x8408)
#define CRC32_POLYNOMIAL UINT32_C(0xEDB88320)

static uint32_t crc(struct span bytes, uint32_t polynomial, uint32_t all_ones)
{
    uint32_t remainder = all_ones;
    for (size_t i = 0; i < bytes.length; i++) {
        remainder ^= bytes.data[i];
        for (int bit = 0; bit < 8; bit++) {
            remainder = remainder >> 1 ^ ((remainder & 1) != 0 ? polynomial : 0);
        }
    }
    return remainder ^ all_ones;
}

uint16_t redundancy_crc16(struct span bytes)
{
    return (uint16_t)crc(bytes, CRC16_POLYNOMIAL, UINT16_MAX);
}

uint32_t redundancy_crc32(struct span bytes)
{
    return crc(bytes, CRC32_POLYNOMIAL, UINT32_MAX);
}

uint64_t redundancy_xor(struct span bytes, size_t size)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        sum ^= (uint64_t)bytes.data[i] << 8 * (size - 1 - i % size);
    }
    return sum;
}
