/* The keys of one key version for Secured Packets, and the algorithms that they are for. */
#ifndef SIMPROOF_CODEC_KEY_SET_H
#define SIMPROOF_CODEC_KEY_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    KEY_SIZE_MAX = 32,
    KEY_VERSION_MAX = 15,
};

enum cipher {
    CIPHER_NONE,
    CIPHER_DES_CBC,
    CIPHER_DES_ECB,
    CIPHER_3DES2_CBC,
    CIPHER_3DES2_ECB,
    CIPHER_3DES3_CBC,
    CIPHER_3DES3_ECB,
    CIPHER_AES_CBC,
};

enum checksum {
    CHECKSUM_NONE,
    CHECKSUM_DES_MAC,
    CHECKSUM_3DES2_MAC,
    CHECKSUM_3DES3_MAC,
    CHECKSUM_AES_CMAC4,
    CHECKSUM_AES_CMAC8,
    CHECKSUM_CRC16,
    CHECKSUM_CRC32,
    CHECKSUM_XOR4, /* no KID names the XOR checks; some servers use them implicitly */
    CHECKSUM_XOR8,
};

struct key {
    uint8_t bytes[KEY_SIZE_MAX];
    size_t length;
};

struct key_set {
    uint8_t version;
    enum cipher cipher;
    enum checksum mac;        /* for a cryptographic checksum */
    enum checksum redundancy; /* for a redundancy check, unless the KID names a CRC */
    struct key kic;
    struct key kid;
    uint64_t counter; /* the last value that the card has accepted */
};

/* An algorithm that uses no key takes any. */
bool cipher_takes_key(enum cipher cipher, size_t key_length);
bool checksum_takes_key(enum checksum checksum, size_t key_length);

#endif
