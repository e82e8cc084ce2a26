/* The properties of each cipher and checksum (TS 23.048 5.1.2, 5.1.3; TS 102 225 5.1.2, 5.1.3). */
#ifndef SIMPROOF_CODEC_ALGORITHM_H
#define SIMPROOF_CODEC_ALGORITHM_H

#include "lib/codec/key_set.h"

enum {
    DES_BLOCK_BYTES = 8,
    AES_BLOCK_BYTES = 16,
    CHECKSUM_SIZE_MAX = 8,
};

/* The low nibble of KIc and KID. */
enum algorithm_coding {
    CODING_IMPLICIT = 0x0,
    CODING_DES_CBC = 0x1,
    CODING_AES = 0x2,
    CODING_3DES2_CBC = 0x5,
    CODING_3DES3_CBC = 0x9,
    CODING_DES_ECB = 0xD,
    CODING_CRC16 = 0x1,
    CODING_CRC32 = 0x5,
};

enum key_kind {
    KEY_UNUSED,
    KEY_DES,
    KEY_3DES2,
    KEY_3DES3,
    KEY_AES,
};

struct algorithm {
    const char *name;
    enum algorithm_coding coding;
    enum key_kind key;
    size_t size; /* of a cipher's block, or of a checksum */
    bool ecb;
};

const struct algorithm *cipher_algorithm(enum cipher cipher);
const struct algorithm *checksum_algorithm(enum checksum checksum);

#endif
