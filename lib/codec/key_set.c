#include "lib/codec/key_set.h"

#include "lib/codec/algorithm.h"

static const struct algorithm ciphers[] = {
    [CIPHER_NONE] = {"no cipher", CODING_IMPLICIT, KEY_UNUSED, 0, false},
    [CIPHER_DES_CBC] = {"DES", CODING_DES_CBC, KEY_DES, DES_BLOCK_BYTES, false},
    [CIPHER_DES_ECB] = {"DES", CODING_DES_ECB, KEY_DES, DES_BLOCK_BYTES, true},
    [CIPHER_3DES2_CBC] = {"two-key 3DES", CODING_3DES2_CBC, KEY_3DES2, DES_BLOCK_BYTES, false},
    [CIPHER_3DES2_ECB] = {"two-key 3DES", CODING_IMPLICIT, KEY_3DES2, DES_BLOCK_BYTES, true},
    [CIPHER_3DES3_CBC] = {"three-key 3DES", CODING_3DES3_CBC, KEY_3DES3, DES_BLOCK_BYTES, false},
    [CIPHER_3DES3_ECB] = {"three-key 3DES", CODING_IMPLICIT, KEY_3DES3, DES_BLOCK_BYTES, true},
    [CIPHER_AES_CBC] = {"AES", CODING_AES, KEY_AES, AES_BLOCK_BYTES, false},
};

static const struct algorithm checksums[] = {
    [CHECKSUM_NONE] = {"no checksum", CODING_IMPLICIT, KEY_UNUSED, 0, false},
    [CHECKSUM_DES_MAC] = {"DES", CODING_DES_CBC, KEY_DES, 8, false},
    [CHECKSUM_3DES2_MAC] = {"two-key 3DES", CODING_3DES2_CBC, KEY_3DES2, 8, false},
    [CHECKSUM_3DES3_MAC] = {"three-key 3DES", CODING_3DES3_CBC, KEY_3DES3, 8, false},
    [CHECKSUM_AES_CMAC4] = {"AES-CMAC", CODING_AES, KEY_AES, 4, false},
    [CHECKSUM_AES_CMAC8] = {"AES-CMAC", CODING_AES, KEY_AES, 8, false},
    [CHECKSUM_CRC16] = {"CRC-16", CODING_CRC16, KEY_UNUSED, 2, false},
    [CHECKSUM_CRC32] = {"CRC-32", CODING_CRC32, KEY_UNUSED, 4, false},
    [CHECKSUM_XOR4] = {"XOR", CODING_IMPLICIT, KEY_UNUSED, 4, false},
    [CHECKSUM_XOR8] = {"XOR", CODING_IMPLICIT, KEY_UNUSED, 8, false},
};

const struct algorithm *cipher_algorithm(enum cipher cipher)
{
    return &ciphers[cipher];
}

const struct algorithm *checksum_algorithm(enum checksum checksum)
{
    return &checksums[checksum];
}

static bool takes_key(enum key_kind kind, size_t length)
{
    switch (kind) {
    case KEY_DES:
        return length == 8;
    case KEY_3DES2:
        return length == 16;
    case KEY_3DES3:
        return length == 24;
    case KEY_AES:
        return length == 16 || length == 24 || length == 32;
    default:
        return true;
    }
}

bool cipher_takes_key(enum cipher cipher, size_t key_length)
{
    return takes_key(ciphers[cipher].key, key_length);
}

bool checksum_takes_key(enum checksum checksum, size_t key_length)
{
    return takes_key(checksums[checksum].key, key_length);
}
