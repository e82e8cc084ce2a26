#include "lib/codec/packet_keys.h"

#include <openssl/core_names.h>
#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/codec/algorithm.h"
#include "lib/codec/redundancy.h"

/* From 3.0.3 on, EVP_MAC_init() without a key starts a CMAC afresh. */
#define LIBCRYPTO_RESTARTS_CMAC 0x30000030UL

enum {
    TRIPLE_DES_KEY_SIZE = 24,
    CIPHER_NAME_SIZE = 32,
};

struct packet_keys {
    struct key_set set;
    EVP_CIPHER_CTX *encipher;
    EVP_CIPHER_CTX *decipher;
    EVP_CIPHER_CTX *cbc_mac;
    EVP_MAC_CTX *cmac;
};

static const uint8_t zero_iv[AES_BLOCK_BYTES];

static void name_cipher(const struct algorithm *algorithm, const struct key *key,
                        char name[CIPHER_NAME_SIZE])
{
    if (algorithm->key == KEY_AES) {
        snprintf(name, CIPHER_NAME_SIZE, "AES-%zu-CBC", key->length * 8);
    } else {
        snprintf(name, CIPHER_NAME_SIZE, "DES-EDE3-%s", algorithm->ecb ? "ECB" : "CBC");
    }
}

static EVP_CIPHER_CTX *cipher_create(const struct algorithm *algorithm, const struct key *key,
                                     bool enciphers)
{
    /* K K K is single DES and K1 K2 K1 is two-key 3DES, so no legacy provider is needed. */
    struct key whole = *key;
    for (size_t i = key->length; algorithm->key != KEY_AES && i < TRIPLE_DES_KEY_SIZE; i++) {
        whole.bytes[i] = whole.bytes[i - key->length];
    }
    char name[CIPHER_NAME_SIZE];
    name_cipher(algorithm, key, name);
    EVP_CIPHER *cipher = EVP_CIPHER_fetch(NULL, name, NULL);
    EVP_CIPHER_CTX *context = EVP_CIPHER_CTX_new();
    if (cipher == NULL || context == NULL ||
        !EVP_CipherInit_ex2(context, cipher, whole.bytes, zero_iv, enciphers, NULL)) {
        EVP_CIPHER_CTX_free(context);
        context = NULL;
    }
    EVP_CIPHER_free(cipher);
    OPENSSL_cleanse(&whole, sizeof whole);
    return context;
}

static EVP_MAC_CTX *cmac_create(const struct algorithm *algorithm, const struct key *key)
{
    char name[CIPHER_NAME_SIZE];
    name_cipher(algorithm, key, name);
    const OSSL_PARAM parameters[] = {
        OSSL_PARAM_construct_utf8_string(OSSL_MAC_PARAM_CIPHER, name, 0),
        OSSL_PARAM_construct_end(),
    };
    EVP_MAC *mac = EVP_MAC_fetch(NULL, OSSL_MAC_NAME_CMAC, NULL);
    EVP_MAC_CTX *context = mac != NULL ? EVP_MAC_CTX_new(mac) : NULL;
    if (context != NULL && !EVP_MAC_init(context, key->bytes, key->length, parameters)) {
        EVP_MAC_CTX_free(context);
        context = NULL;
    }
    EVP_MAC_free(mac);
    return context;
}

static bool set_check(const struct key_set *set, struct error *error)
{
    const struct algorithm *mac = checksum_algorithm(set->mac);
    const struct algorithm *redundancy = checksum_algorithm(set->redundancy);
    if (set->version > KEY_VERSION_MAX) {
        return FAIL(error, "its version is above %d", KEY_VERSION_MAX);
    }
    if (!cipher_takes_key(set->cipher, set->kic.length)) {
        return FAIL(error, "a KIc key of %zu bytes does not fit %s", set->kic.length,
                    cipher_algorithm(set->cipher)->name);
    }
    if (!checksum_takes_key(set->mac, set->kid.length)) {
        return FAIL(error, "a KID key of %zu bytes does not fit %s", set->kid.length, mac->name);
    }
    if (set->mac != CHECKSUM_NONE && mac->key == KEY_UNUSED) {
        return FAIL(error, "%s is no cryptographic checksum", mac->name);
    }
    return redundancy->key == KEY_UNUSED ||
           FAIL(error, "%s is no redundancy check", redundancy->name);
}

static bool contexts_create(struct packet_keys *keys, struct error *error)
{
    const struct key_set *set = &keys->set;
    const struct algorithm *cipher = cipher_algorithm(set->cipher);
    if (set->cipher != CIPHER_NONE) {
        keys->encipher = cipher_create(cipher, &set->kic, true);
        keys->decipher = cipher_create(cipher, &set->kic, false);
        if (keys->encipher == NULL || keys->decipher == NULL) {
            return FAIL(error, "libcrypto does not offer %s", cipher->name);
        }
    }
    const struct algorithm *mac = checksum_algorithm(set->mac);
    if (mac->key == KEY_AES) {
        keys->cmac = cmac_create(mac, &set->kid);
    } else if (mac->key != KEY_UNUSED) {
        keys->cbc_mac = cipher_create(mac, &set->kid, true);
    }
    return set->mac == CHECKSUM_NONE || keys->cmac != NULL || keys->cbc_mac != NULL ||
           FAIL(error, "libcrypto does not offer %s", mac->name);
}

struct packet_keys *packet_keys_create(const struct key_set *set, struct error *error)
{
    struct packet_keys *keys = memory_alloc(1, sizeof *keys);
    keys->set = *set;
    if (!set_check(set, error) || !contexts_create(keys, error)) {
        error_set(error, "key set %u: %s", set->version, error->message);
        packet_keys_free(keys);
        return NULL;
    }
    return keys;
}

void packet_keys_free(struct packet_keys *keys)
{
    if (keys == NULL) {
        return;
    }
    EVP_CIPHER_CTX_free(keys->encipher);
    EVP_CIPHER_CTX_free(keys->decipher);
    EVP_CIPHER_CTX_free(keys->cbc_mac);
    EVP_MAC_CTX_free(keys->cmac);
    OPENSSL_cleanse(keys, sizeof *keys);
    free(keys);
}

const struct key_set *packet_keys_set(const struct packet_keys *keys)
{
    static const struct key_set none = {0};
    return keys != NULL ? &keys->set : &none;
}

/* Only the IV is set anew. EVP_Cipher() neither pads nor holds a block back. */
static bool cipher_run(EVP_CIPHER_CTX *context, uint8_t *bytes, size_t length)
{
    return EVP_CipherInit_ex2(context, NULL, NULL, zero_iv, -1, NULL) &&
           EVP_Cipher(context, bytes, bytes, (unsigned)length) > 0;
}

bool packet_keys_encipher(struct packet_keys *keys, uint8_t *bytes, size_t length)
{
    return cipher_run(keys->encipher, bytes, length);
}

bool packet_keys_decipher(struct packet_keys *keys, uint8_t *bytes, size_t length)
{
    return cipher_run(keys->decipher, bytes, length);
}

/* The last block, over the input filled with zeros (TS 23.048 5.1.3). */
static bool put_cbc_mac(struct packet_keys *keys, struct span input, struct builder *out)
{
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder blocks = BUILDER_OF_ARRAY(storage);
    builder_put(&blocks, input);
    builder_fill(&blocks, 0, -input.length % DES_BLOCK_BYTES);
    if (blocks.failed || !cipher_run(keys->cbc_mac, blocks.data, blocks.length)) {
        return false;
    }
    builder_put(out, span_from(builder_span(&blocks), blocks.length - DES_BLOCK_BYTES));
    return true;
}

static bool put_cmac(struct packet_keys *keys, struct span input, size_t size, struct builder *out)
{
    const struct key *key = &keys->set.kid;
    const bool restarts = OpenSSL_version_num() >= LIBCRYPTO_RESTARTS_CMAC;
    uint8_t mac[AES_BLOCK_BYTES];
    size_t length = 0;
    if (!EVP_MAC_init(keys->cmac, restarts ? NULL : key->bytes, restarts ? 0 : key->length, NULL) ||
        !EVP_MAC_update(keys->cmac, input.data, input.length) ||
        !EVP_MAC_final(keys->cmac, mac, &length, sizeof mac)) {
        return false;
    }
    builder_put(out, span_first(span_of(mac, length), size));
    return true;
}

bool packet_keys_sum(struct packet_keys *keys, enum checksum checksum, struct span input,
                     struct builder *out)
{
    const size_t size = checksum_algorithm(checksum)->size;
    switch (checksum) {
    case CHECKSUM_DES_MAC:
    case CHECKSUM_3DES2_MAC:
    case CHECKSUM_3DES3_MAC:
        return put_cbc_mac(keys, input, out);
    case CHECKSUM_AES_CMAC4:
    case CHECKSUM_AES_CMAC8:
        return put_cmac(keys, input, size, out);
    case CHECKSUM_CRC16:
        builder_number(out, redundancy_crc16(input), size);
        break;
    case CHECKSUM_CRC32:
        builder_number(out, redundancy_crc32(input), size);
        break;
    case CHECKSUM_XOR4:
    case CHECKSUM_XOR8:
        builder_number(out, redundancy_xor(input, size), size);
        break;
    case CHECKSUM_NONE:
        break;
    }
    return true;
}

bool packet_keys_verify(struct packet_keys *keys, enum checksum checksum, struct span input,
                        struct span received)
{
    uint8_t storage[CHECKSUM_SIZE_MAX];
    struct builder expected = BUILDER_OF_ARRAY(storage);
    return packet_keys_sum(keys, checksum, input, &expected) &&
           expected.length == received.length &&
           CRYPTO_memcmp(expected.data, received.data, received.length) == 0;
}
