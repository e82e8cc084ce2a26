/* The redundancy checks, which need no key (TS 102 225 5.1.3.2). */
#ifndef SIMPROOF_CODEC_REDUNDANCY_H
#define SIMPROOF_CODEC_REDUNDANCY_H

#include "lib/bytes/span.h"

uint16_t redundancy_crc16(struct span bytes);
uint32_t redundancy_crc32(struct span bytes);

/* The XOR of all groups of `size` bytes, at most eight; the last is filled with zeros. */
uint64_t redundancy_xor(struct span bytes, size_t size);

#endif
