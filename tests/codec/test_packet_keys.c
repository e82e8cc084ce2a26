#include "lib/codec/redundancy.h"
#include "tests/codec/known_packets.h"
#include "tests/support/harness.h"

TEST(the_crcs_give_the_answers_of_ts_102_225_annex_b)
{
    ASSERT_NUMBER(redundancy_crc16(hex("0102030405")), 0x22EC);
    ASSERT_NUMBER(redundancy_crc32(hex("0102030405")), 0x470B99F4);
}

TEST(the_xor_check_fills_its_last_group_with_zeros)
{
    ASSERT_NUMBER(redundancy_xor(hex("01020304 1020"), 4), 0x11220304);
    ASSERT_NUMBER(redundancy_xor(hex("0102030405060708 10"), 8), 0x1102030405060708);
}

TEST(each_algorithm_takes_only_its_own_key_lengths)
{
    for (size_t length = 0; length <= KEY_SIZE_MAX + 1; length++) {
        const bool aes = length == 16 || length == 24 || length == 32;
        ASSERT_NUMBER(cipher_takes_key(CIPHER_DES_CBC, length), length == 8);
        ASSERT_NUMBER(cipher_takes_key(CIPHER_3DES2_CBC, length), length == 16);
        ASSERT_NUMBER(cipher_takes_key(CIPHER_3DES3_CBC, length), length == 24);
        ASSERT_NUMBER(cipher_takes_key(CIPHER_AES_CBC, length), aes);
        ASSERT_NUMBER(checksum_takes_key(CHECKSUM_DES_MAC, length), length == 8);
        ASSERT_NUMBER(checksum_takes_key(CHECKSUM_3DES2_MAC, length), length == 16);
        ASSERT_NUMBER(checksum_takes_key(CHECKSUM_3DES3_MAC, length), length == 24);
        ASSERT_NUMBER(checksum_takes_key(CHECKSUM_AES_CMAC4, length), aes);
        CU_ASSERT(cipher_takes_key(CIPHER_NONE, length));
        CU_ASSERT(checksum_takes_key(CHECKSUM_CRC32, length));
    }
}

TEST(an_unusable_key_set_is_refused_with_the_cause)
{
    const struct {
        struct key_set set;
        const char *cause;
    } refused[] = {
        {{.version = 16}, "key set 16: its version is above 15"},
        {{.cipher = CIPHER_3DES2_CBC, .kic.length = 8}, "KIc key of 8 bytes does not fit two-key"},
        {{.mac = CHECKSUM_AES_CMAC8, .kid.length = 15}, "KID key of 15 bytes does not fit AES"},
        {{.mac = CHECKSUM_CRC32}, "CRC-32 is no cryptographic checksum"},
        {{.redundancy = CHECKSUM_DES_MAC}, "DES is no redundancy check"},
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        struct error error = {""};
        CU_ASSERT_PTR_NULL(packet_keys_create(&refused[i].set, &error));
        ASSERT_CONTAINS(error.message, refused[i].cause);
    }
}

/* TS 102 225 5.1.2, 5.1.3. */
TEST(kic_and_kid_name_the_version_and_the_algorithm)
{
    const struct {
        struct key_set set;
        uint8_t spi1;
        uint8_t kic;
        uint8_t kid;
    } named[] = {
        {{.version = 1, .cipher = CIPHER_DES_CBC, .mac = CHECKSUM_DES_MAC}, 0x06, 0x11, 0x11},
        {{.version = 2, .cipher = CIPHER_3DES2_CBC, .mac = CHECKSUM_3DES2_MAC}, 0x06, 0x25, 0x25},
        {{.version = 3, .cipher = CIPHER_3DES3_CBC, .mac = CHECKSUM_3DES3_MAC}, 0x06, 0x39, 0x39},
        {{.version = 15, .cipher = CIPHER_AES_CBC, .mac = CHECKSUM_AES_CMAC4}, 0x16, 0xF2, 0xF2},
        {{.version = 1, .cipher = CIPHER_DES_ECB}, 0x04, 0x1D, 0x10},
        {{.version = 1, .cipher = CIPHER_AES_CBC, .mac = CHECKSUM_AES_CMAC8}, 0x00, 0x12, 0x12},
        {{.version = 1, .mac = CHECKSUM_AES_CMAC8}, 0x01, 0x10, 0x15},
        {{.version = 1, .redundancy = CHECKSUM_CRC16}, 0x01, 0x10, 0x11},
        {{.version = 1, .redundancy = CHECKSUM_XOR4}, 0x01, 0x10, 0x10},
    };
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        struct command_header header = {.spi1 = named[i].spi1};
        command_header_name_keys(&header, &named[i].set);
        ASSERT_NUMBER(header.kic, named[i].kic);
        ASSERT_NUMBER(header.kid, named[i].kid);
        CU_ASSERT(command_header_fits_keys(&header, &named[i].set));
    }
}

static bool fits_3des(uint8_t spi1, uint8_t spi2, uint8_t kic, uint8_t kid)
{
    const struct key_set set = {.cipher = CIPHER_3DES2_CBC, .mac = CHECKSUM_3DES2_MAC};
    const struct command_header header = {.spi1 = spi1, .spi2 = spi2, .kic = kic, .kid = kid};
    return command_header_fits_keys(&header, &set);
}

TEST(kic_and_kid_must_fit_the_keys_only_where_the_spi_uses_them)
{
    CU_ASSERT(fits_3des(0x06, 0x00, 0x10, 0x10));
    CU_ASSERT(fits_3des(0x00, 0x01, 0x12, 0x12));
    CU_ASSERT(fits_3des(0x02, 0x09, 0x12, 0x15));
    CU_ASSERT(fits_3des(0x01, 0x05, 0x00, 0x11));
    CU_ASSERT_FALSE(fits_3des(0x06, 0x00, 0x12, 0x15));
    CU_ASSERT_FALSE(fits_3des(0x06, 0x00, 0x15, 0x19));
    CU_ASSERT_FALSE(fits_3des(0x00, 0x11, 0x12, 0x15));
    CU_ASSERT_FALSE(fits_3des(0x00, 0x09, 0x15, 0x13));
    CU_ASSERT_FALSE(fits_3des(0x01, 0x00, 0x15, 0x19));
    CU_ASSERT_FALSE(fits_3des(0x03, 0x00, 0x15, 0x15));
}
