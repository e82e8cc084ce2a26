#include <string.h>

#include "runner/profile_parts.h"
#include "runner/yaml/value.h"

static const struct algorithm {
    const char *name;
    enum cipher cipher;
    enum checksum mac;
    const char *key_sizes;
} algorithms[] = {
    {"3des2", CIPHER_3DES2_CBC, CHECKSUM_3DES2_MAC, "16"},
    {"3des3", CIPHER_3DES3_CBC, CHECKSUM_3DES3_MAC, "24"},
    {"des", CIPHER_DES_CBC, CHECKSUM_DES_MAC, "8"},
    {"aes", CIPHER_AES_CBC, CHECKSUM_AES_CMAC8, "16, 24 or 32"},
    {"aes-cmac4", CIPHER_AES_CBC, CHECKSUM_AES_CMAC4, "16, 24 or 32"},
};

static const struct redundancy {
    const char *name;
    enum checksum check;
} redundancies[] = {
    {"none", CHECKSUM_NONE},
    {"crc16", CHECKSUM_CRC16},
    {"crc32", CHECKSUM_CRC32},
};

static struct key read_key(struct reading *reading, const struct node *set, const char *name,
                           const struct algorithm *algorithm)
{
    const struct node *node = read_required(reading, set, name);
    const struct span bytes = read_hex(reading, node, UP_TO(KEY_SIZE_MAX));
    struct key key = {.length = bytes.length};
    struct builder copy = BUILDER_OF_ARRAY(key.bytes);
    builder_put(&copy, bytes);
    if (!cipher_takes_key(algorithm->cipher, key.length)) {
        reading_fail(reading, node, "a key for %s has %s bytes, not %zu", algorithm->name,
                     algorithm->key_sizes, key.length);
    }
    return key;
}

static struct key_set read_key_set(struct reading *reading, const struct node *version,
                                   const struct node *map)
{
    read_map(reading, map, WORDS("algorithm", "kic", "kid", "redundancy", "counter"));
    const struct node *named = read_required(reading, map, "algorithm");
    const struct algorithm *algorithm = READ_ROW(reading, named, "algorithm", algorithms);
    struct key_set set = {.cipher = algorithm->cipher, .mac = algorithm->mac};
    set.version = (uint8_t)read_number(reading, version, FROM_TO(1, KEY_VERSION_MAX), 1);
    set.kic = read_key(reading, map, "kic", algorithm);
    set.kid = read_key(reading, map, "kid", algorithm);
    set.redundancy = READ_ROW(reading, node_get(map, "redundancy"), "check", redundancies)->check;
    set.counter =
        (uint64_t)read_number(reading, node_get(map, "counter"), UP_TO(PACKET_COUNTER_MAX - 1), 0);
    return set;
}

void profile_read_key_sets(struct reading *reading, const struct node *map, struct profile *profile)
{
    read_map(reading, map, NULL);
    if (reading->failed) {
        return;
    }
    struct key_set *sets = arena_alloc(reading->arena, map->count, sizeof *sets);
    profile->traits.key_sets = sets;
    for (size_t i = 0; i < map->count; i++) {
        sets[i] = read_key_set(reading, map->keys[i], map->values[i]);
        if (profile_key_set(profile, sets[i].version) != NULL) {
            reading_fail(reading, map->keys[i], "key set %u is given twice", sets[i].version);
        }
        profile->traits.key_set_count++;
    }
}

const struct key_set *profile_key_set(const struct profile *profile, uint8_t version)
{
    for (size_t i = 0; i < profile->traits.key_set_count; i++) {
        if (profile->traits.key_sets[i].version == version) {
            return &profile->traits.key_sets[i];
        }
    }
    return NULL;
}
