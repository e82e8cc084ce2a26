#include "lib/bytes/reader.h"
#include "lib/codec/redundancy.h"
#include "tests/codec/damage.h"
#include "tests/codec/known_packets.h"
#include "tests/support/harness.h"

static enum packet_status status_of(struct packet_keys *keys, struct span packet)
{
    uint8_t storage[2 * PACKET_SIZE_MAX];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    struct command_packet opened;
    return command_packet_open(keys, packet, &clear, &opened);
}

TEST(known_commands_are_sealed_and_opened_again_and_again_with_the_same_keys)
{
    for (enum known_name name = 0; name < KNOWN_COUNT; name++) {
        const struct known_exchange known = known_exchange(name);
        struct packet_keys *keys = keys_of(&known.set);
        for (int round = 0; round < 3; round++) {
            uint8_t storage[PACKET_SIZE_MAX];
            struct builder out = BUILDER_OF_ARRAY(storage);
            struct error error;
            CU_ASSERT(
                command_packet_seal(keys, &known.header, hex(KNOWN_COMMAND_DATA), &out, &error));
            ASSERT_BYTES(builder_span(&out), known.command);

            struct command_packet opened;
            ASSERT_NUMBER(command_packet_open(keys, known.command, &out, &opened), PACKET_OK);
            ASSERT_NUMBER(opened.header.counter, 1);
            ASSERT_HEX(opened.data, KNOWN_COMMAND_DATA);
        }
        packet_keys_free(keys);
    }
}

TEST(sealing_and_opening_append_to_what_the_builder_holds)
{
    const struct known_exchange known = known_exchange(KNOWN_3DES_CIPHERED);
    struct packet_keys *keys = keys_of(&known.set);
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    struct error error;
    builder_put(&out, hex("027000"));
    CU_ASSERT(command_packet_seal(keys, &known.header, hex(KNOWN_COMMAND_DATA), &out, &error));
    ASSERT_BYTES(span_from(builder_span(&out), 3), known.command);

    out.length = 3;
    struct command_packet opened;
    ASSERT_NUMBER(command_packet_open(keys, known.command, &out, &opened), PACKET_OK);
    ASSERT_HEX(span_first(builder_span(&out), 19), "027000 0020 15 16191515 000000 0000000001 05");
    ASSERT_HEX(span_from(builder_span(&out), 27), KNOWN_COMMAND_DATA "0000000000");
    packet_keys_free(keys);
}

TEST(an_unsecured_command_needs_no_keys)
{
    const struct command_header header = {.spi2 = SPI2_RECEIPT_ALWAYS, .tar = 0xB00010};
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    struct error error;
    CU_ASSERT(command_packet_seal(NULL, &header, hex("AABB"), &out, &error));
    ASSERT_HEX(builder_span(&out), "0010 0D 0001 00 00 B00010 0000000000 00 AABB");
    ASSERT_NUMBER(status_of(NULL, builder_span(&out)), PACKET_OK);
}

TEST(a_crc_that_kid_names_covers_the_packet_from_cpl_on_and_is_sent_high_byte_first)
{
    const struct command_header header = {.spi1 = SPI1_RC, .kid = 0x01};
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    struct error error;
    CU_ASSERT(command_packet_seal(NULL, &header, hex("AA"), &out, &error));
    struct reader packet = reader_of(builder_span(&out));
    ASSERT_HEX(reader_take(&packet, 16), "0011 0F 0100 00 01 000000 0000000000 00");
    ASSERT_NUMBER(reader_u16(&packet),
                  redundancy_crc16(hex("0011 0F 0100 00 01 000000 0000000000 00 AA")));
    ASSERT_HEX(reader_rest(&packet), "AA");
    ASSERT_NUMBER(status_of(NULL, builder_span(&out)), PACKET_OK);
}

TEST(data_of_every_length_that_fits_is_padded_to_the_next_block_and_comes_back)
{
    const struct {
        enum known_name name;
        size_t block;
        size_t longest;
    } limits[] = {
        {KNOWN_3DES_SUMMED, 1, 1000}, {KNOWN_3DES_CIPHERED, 8, 994}, {KNOWN_AES_CIPHERED, 16, 994}};
    uint8_t data[PACKET_SIZE_MAX];
    for (size_t i = 0; i < sizeof data; i++) {
        data[i] = (uint8_t)(i + 1);
    }
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        const struct known_exchange known = known_exchange(limits[i].name);
        struct packet_keys *keys = keys_of(&known.set);
        uint8_t storage[2 * PACKET_SIZE_MAX];
        struct builder out = BUILDER_OF_ARRAY(storage);
        struct error error = {""};
        size_t length = 0;
        for (; command_packet_seal(keys, &known.header, span_of(data, length), &out, &error);
             length++) {
            const size_t padding = out.length - 24 - length;
            CU_ASSERT(padding < limits[i].block && (out.length - 10) % limits[i].block == 0);
            struct command_packet opened;
            CU_ASSERT(command_packet_open(keys, builder_span(&out), &out, &opened) == PACKET_OK);
            CU_ASSERT(span_equal(opened.data, span_of(data, length)));
            builder_clear(&out);
        }
        ASSERT_NUMBER(length, limits[i].longest + 1);
        ASSERT_CONTAINS(error.message, "more than 1024 bytes");
        packet_keys_free(keys);
    }
}

TEST(a_command_that_cannot_be_sealed_is_refused_with_the_cause)
{
    const struct {
        struct command_header header;
        const char *cause;
    } refused[] = {
        {{.spi1 = SPI1_CIPHERED}, "has no cipher"},
        {{.spi1 = SPI1_CC}, "a kind of checksum"},
        {{.spi1 = SPI1_DS}, "a kind of checksum"},
        {{.spi1 = SPI1_RC}, "a kind of checksum"},
        {{.counter = PACKET_COUNTER_MAX + 1}, "counter does not fit"},
        {{.counter = PACKET_COUNTER_MAX}, "no room for a packet of 17 bytes"},
    };
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        uint8_t storage[16];
        struct builder out = BUILDER_OF_ARRAY(storage);
        struct error error = {""};
        CU_ASSERT_FALSE(command_packet_seal(NULL, &refused[i].header, hex("AA"), &out, &error));
        ASSERT_CONTAINS(error.message, refused[i].cause);
    }
}

TEST(peeking_gives_the_fields_in_clear_and_no_counter)
{
    struct command_header header;
    CU_ASSERT(command_packet_peek(hex("000E 0D 0801 25 35 B00010 0000000007 00"), &header));
    ASSERT_NUMBER(header.spi1, 0x08);
    ASSERT_NUMBER(header.spi2, 0x01);
    ASSERT_NUMBER(header.kic, 0x25);
    ASSERT_NUMBER(header.kid, 0x35);
    ASSERT_NUMBER(header.tar, 0xB00010);
    ASSERT_NUMBER(header.counter, 0);
}

TEST(a_header_is_inconsistent_if_its_lengths_clash_with_the_packet_or_the_spi)
{
    const char *const inconsistent[] = {
        "000F 0D 0001 0000 B00010 0000000000 00", "000E 0D 0001 0000 B00010 0000000000 00 AA",
        "000E 0C 0001 0000 B00010 0000000000 00", "000E 0E 0001 0000 B00010 0000000000 00",
        "000E 0D 0201 0000 B00010 0000000000 00", "0012 11 0001 0000 B00010 0000000000 00 00000000",
    };
    for (size_t i = 0; i < COUNT_OF(inconsistent); i++) {
        struct command_header header;
        CU_ASSERT_FALSE(command_packet_peek(hex(inconsistent[i]), &header));
        ASSERT_NUMBER(status_of(NULL, hex(inconsistent[i])), PACKET_SECURITY_ERROR);
    }
}

TEST(each_failure_to_open_a_command_has_its_status)
{
    struct known_exchange known = known_exchange(KNOWN_3DES_CIPHERED);
    ASSERT_NUMBER(status_of(NULL, known.command), PACKET_SECURITY_ERROR);

    known.set.kid.bytes[0] ^= 0x80;
    struct packet_keys *keys = keys_of(&known.set);
    ASSERT_NUMBER(status_of(keys, known.command), PACKET_CHECKSUM_WRONG);
    ASSERT_NUMBER(status_of(keys, hex("000F 0D 0400 1515 000000 11223344556677")),
                  PACKET_CIPHERING_ERROR);
    ASSERT_NUMBER(status_of(keys, hex("000F 0D 0000 0000 000000 0000000000 02 AA")),
                  PACKET_CIPHERING_ERROR);

    uint8_t storage[33];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    struct command_packet opened;
    ASSERT_NUMBER(command_packet_open(keys, known.command, &clear, &opened), PACKET_NO_MEMORY);
    packet_keys_free(keys);
}

TEST(a_command_above_the_size_limit_finds_no_memory)
{
    uint8_t storage[PACKET_SIZE_MAX + 1] = {0x03, 0xFF, 0x0D};
    ASSERT_NUMBER(status_of(NULL, SPAN_OF_ARRAY(storage)), PACKET_NO_MEMORY);
}

/* TS 23.048 5.1.1, 5.1.4. */
TEST(the_counter_is_judged_by_the_mode_in_spi1)
{
    const uint64_t last = PACKET_COUNTER_MAX;
    const struct {
        uint64_t stored;
        uint64_t received;
        enum packet_status higher;
        enum packet_status next;
    } rules[] = {
        {0, 0, PACKET_COUNTER_LOW, PACKET_COUNTER_LOW},
        {5, 4, PACKET_COUNTER_LOW, PACKET_COUNTER_LOW},
        {5, 5, PACKET_COUNTER_LOW, PACKET_COUNTER_LOW},
        {5, 6, PACKET_OK, PACKET_OK},
        {5, 7, PACKET_OK, PACKET_COUNTER_HIGH},
        {UINT32_MAX, UINT64_C(0x100000000), PACKET_OK, PACKET_OK},
        {last - 1, last, PACKET_OK, PACKET_OK},
        {last, last, PACKET_COUNTER_BLOCKED, PACKET_COUNTER_BLOCKED},
        {last, 0, PACKET_COUNTER_BLOCKED, PACKET_COUNTER_BLOCKED},
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        const uint64_t stored = rules[i].stored;
        const uint64_t received = rules[i].received;
        ASSERT_NUMBER(packet_counter_check(0x06, stored, received), PACKET_OK);
        ASSERT_NUMBER(packet_counter_check(0x0E, stored, received), PACKET_OK);
        ASSERT_NUMBER(packet_counter_check(0x16, stored, received), rules[i].higher);
        ASSERT_NUMBER(packet_counter_check(0x1E, stored, received), rules[i].next);
    }
}

static bool is_refused(struct span damaged, void *keys)
{
    return status_of(keys, damaged) != PACKET_OK;
}

TEST(no_damaged_command_with_a_checksum_is_accepted)
{
    for (enum known_name name = 0; name < KNOWN_COUNT; name++) {
        const struct known_exchange known = known_exchange(name);
        struct packet_keys *keys = keys_of(&known.set);
        CU_ASSERT(holds_for_damage(known.command, is_refused, keys));
        packet_keys_free(keys);
    }
}

static bool stays_in_bounds(struct span damaged, void *keys)
{
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    struct command_packet opened;
    if (command_packet_open(keys, damaged, &clear, &opened) != PACKET_OK) {
        return opened.data.length == 0;
    }
    return clear.length == damaged.length && lies_within(opened.data, builder_span(&clear));
}

TEST(a_damaged_command_without_a_checksum_is_read_within_bounds)
{
    const struct known_exchange known = known_exchange(KNOWN_3DES_CIPHERED);
    struct packet_keys *keys = keys_of(&known.set);
    const struct span sound = hex("0010 0D 0001 1515 B00010 0000000000 00 AABB");
    CU_ASSERT(holds_for_damage(sound, stays_in_bounds, keys));
    CU_ASSERT(holds_for_damage(sound, stays_in_bounds, NULL));
    packet_keys_free(keys);
}
