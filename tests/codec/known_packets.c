#include "tests/codec/known_packets.h"

#include "tests/support/harness.h"

static const struct {
    enum cipher cipher;
    enum checksum mac;
    struct command_header header;
    const char *command;
    const char *response;
} exchanges[KNOWN_COUNT] = {
    [KNOWN_3DES_SUMMED] = {CIPHER_3DES2_CBC,
                           CHECKSUM_3DES2_MAC,
                           {0x12, 0x09, 0x15, 0x15, 0, 1},
                           "001B 15 1209 15 15 000000 0000000001 00 76D8EA94144756EF 80CAFF2100",
                           "027100 0016 12 000000 0000000001 00 00 BEBF65201A23FB78 016A88"},
    [KNOWN_3DES_CIPHERED] =
        {CIPHER_3DES2_CBC,
         CHECKSUM_3DES2_MAC,
         {0x16, 0x19, 0x15, 0x15, 0, 1},
         "0020 15 1619 15 15 000000 25F4CEB88FC2B69E 2AE41B49FA82D71A 0141AC5AE48D30EA",
         "027100 001C 12 000000 CEE8FD9D642B540A 460EFDDA3648A4CE 0E92FF435AEB5BA8"},
    [KNOWN_AES_CIPHERED] = {CIPHER_AES_CBC,
                            CHECKSUM_AES_CMAC8,
                            {0x16, 0x19, 0x12, 0x12, 0, 1},
                            "0028 15 1619 12 12 000000 060D2891D54C1812F8EB963332453C50 "
                            "84A5B1763BDE1585754D24A7BDCB3218",
                            "027100 0024 12 000000 F3096D533FA6CF595CB3457F1F1F7881 "
                            "18102D89C8E01A4685AA9318E26D09CF"},
};

struct known_exchange known_exchange(enum known_name name)
{
    return (struct known_exchange){
        .set = {.version = 1,
                .cipher = exchanges[name].cipher,
                .mac = exchanges[name].mac,
                .kic = key_of(hex("000102030405060708090A0B0C0D0E0F")),
                .kid = key_of(hex("101112131415161718191A1B1C1D1E1F"))},
        .header = exchanges[name].header,
        .command = hex(exchanges[name].command),
        .response = hex(exchanges[name].response),
    };
}

struct key key_of(struct span bytes)
{
    struct key key = {.length = bytes.length};
    struct builder storage = BUILDER_OF_ARRAY(key.bytes);
    builder_put(&storage, bytes);
    REQUIRE(!storage.failed);
    return key;
}

struct packet_keys *keys_of(const struct key_set *set)
{
    struct error error;
    struct packet_keys *keys = packet_keys_create(set, &error);
    REQUIRE(keys != NULL);
    return keys;
}
