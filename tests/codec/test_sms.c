#include "lib/base/macros.h"
#include "lib/codec/sms.h"
#include "tests/codec/damage.h"
#include "tests/support/harness.h"

#define ADDRESS "04 81 2143"
#define TIME "00101000000000"
#define DELIVER "44" ADDRESS "7F F6" TIME

enum {
    LONGEST_PACKET = 132 + 7 * 134
};

static void check_part(const struct sms_part *part, enum sms_content content, const char *numbers,
                       const char *payload)
{
    ASSERT_NUMBER(part->content, content);
    ASSERT_HEX(SPAN_OF_BYTES(part->reference, part->total, part->sequence), numbers);
    ASSERT_HEX(part->payload, payload);
}

/* TS 23.048 tables 6 and 7. */
TEST(a_delivered_part_has_the_header_elements_that_it_needs)
{
    const struct {
        struct sms_part part;
        const char *tpdu;
    } messages[] = {
        {{SMS_PLAIN, 9, 1, 1, hex("AABB")}, "04" ADDRESS "7F F6" TIME "02 AABB"},
        {{SMS_COMMAND_PACKET, 9, 1, 1, hex("AABB")}, DELIVER "05 02 7000 AABB"},
        {{SMS_COMMAND_PACKET, 9, 2, 1, hex("AABB")}, DELIVER "0A 07 0003090201 7000 AABB"},
        {{SMS_PLAIN, 9, 2, 2, hex("AABB")}, DELIVER "08 05 0003090202 AABB"},
    };
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        uint8_t storage[SMS_TPDU_MAX];
        struct builder out = BUILDER_OF_ARRAY(storage);
        sms_deliver_build(&out, &messages[i].part);
        ASSERT_HEX(builder_span(&out), messages[i].tpdu);
    }
}

TEST(a_submitted_response_packet_goes_to_the_given_address)
{
    uint8_t storage[SMS_TPDU_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    sms_submit_build(&out, hex("03 91 21F3"),
                     &(struct sms_part){SMS_RESPONSE_PACKET, 0, 1, 1, hex("AA")});
    ASSERT_HEX(builder_span(&out), "41 00 039121F3 00 F6 04 027100 AA");
}

TEST(more_than_140_bytes_of_user_data_fail_the_builder)
{
    const uint8_t payload[138] = {0};
    uint8_t storage[2 * SMS_TPDU_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    sms_deliver_build(&out,
                      &(struct sms_part){SMS_COMMAND_PACKET, 0, 1, 1, SPAN_OF_ARRAY(payload)});
    CU_ASSERT(out.failed);
}

TEST(header_elements_may_come_in_any_order_among_unknown_ones)
{
    struct sms sms;
    REQUIRE(sms_deliver_parse(hex(DELIVER "0C 0A 7000 2401FF 0003090201 AA EEEE"), &sms));
    ASSERT_HEX(sms.before_length, DELIVER);
    ASSERT_HEX(sms.address, ADDRESS);
    ASSERT_HEX(sms.user_data, "0A 7000 2401FF 0003090201 AA");
    check_part(&sms.part, SMS_COMMAND_PACKET, "09 02 01", "AA");

    REQUIRE(sms_deliver_parse(hex(DELIVER "0A 08 080412340302 7000 AA"), &sms));
    check_part(&sms.part, SMS_PLAIN, "34 03 02", "AA");
}

TEST(the_user_data_length_counts_septets_in_the_default_alphabet)
{
    const struct {
        uint8_t dcs;
        size_t length;
    } codings[] = {{0x00, 7}, {0x12, 7}, {0xC0, 7}, {0xF2, 7}, {0x04, 8},
                   {0x08, 8}, {0x16, 8}, {0x20, 8}, {0xE0, 8}, {0xF6, 8}};
    for (size_t i = 0; i < COUNT_OF(codings); i++) {
        uint8_t storage[SMS_TPDU_MAX];
        struct builder tpdu = BUILDER_OF_ARRAY(storage);
        builder_put(&tpdu, hex("04" ADDRESS "7F"));
        builder_u8(&tpdu, codings[i].dcs);
        builder_put(&tpdu, hex(TIME "08 0102030405060708"));
        struct sms sms;
        REQUIRE(sms_deliver_parse(builder_span(&tpdu), &sms));
        ASSERT_NUMBER(sms.user_data.length, codings[i].length);
    }
}

/* TS 23.048 6.1. */
TEST(a_submitted_response_is_found_after_any_validity_period_and_without_udhi)
{
    const char *const tpdus[] = {
        "41 00 039121F3 00 F6 04 027100 AA",
        "01 00 039121F3 00 F6 04 027100 AA",
        "51 00 039121F3 00 F6 A7 04 027100 AA",
        "49 00 039121F3 00 F6 01020304050607 04 027100 AA",
        "59 00 039121F3 00 F6 01020304050607 04 027100 AA",
    };
    struct sms sms;
    for (size_t i = 0; i < COUNT_OF(tpdus); i++) {
        REQUIRE(sms_submit_parse(hex(tpdus[i]), &sms));
        ASSERT_HEX(sms.address, "039121F3");
        check_part(&sms.part, SMS_RESPONSE_PACKET, "00 01 01", "AA");
    }
    REQUIRE(sms_submit_parse(hex("01 00 039121F3 00 F6 07 05 0003090202 AA"), &sms));
    check_part(&sms.part, SMS_PLAIN, "09 02 02", "AA");
    REQUIRE(sms_submit_parse(hex("01 00 039121F3 00 F6 04 024100 AA"), &sms));
    check_part(&sms.part, SMS_PLAIN, "00 01 01", "024100 AA");
}

TEST(a_malformed_tpdu_is_refused)
{
    const char *const refused[] = {
        "45" ADDRESS "7F F6" TIME "03 027000",
        "44 15 81 1111111111111111111111 7F F6" TIME "03 027000",
        DELIVER "03 037000",
        DELIVER "04 027001 AA",
        DELIVER "05 04 00020902",
    };
    struct sms sms;
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        CU_ASSERT_FALSE(sms_deliver_parse(hex(refused[i]), &sms));
    }
    CU_ASSERT_FALSE(sms_submit_parse(hex("40 00 039121F3 00 F6 03 027100"), &sms));
}

TEST(a_payload_is_split_only_when_it_must_be_and_fills_each_part)
{
    const struct {
        enum sms_content content;
        size_t length;
        size_t count;
        size_t first;
    } splits[] = {
        {SMS_PLAIN, 0, 1, 0},
        {SMS_PLAIN, 140, 1, 140},
        {SMS_PLAIN, 141, 2, 134},
        {SMS_COMMAND_PACKET, 137, 1, 137},
        {SMS_COMMAND_PACKET, 138, 2, 132},
        {SMS_COMMAND_PACKET, 266, 2, 132},
        {SMS_RESPONSE_PACKET, 267, 3, 132},
        {SMS_COMMAND_PACKET, LONGEST_PACKET, 8, 132},
        {SMS_COMMAND_PACKET, LONGEST_PACKET + 1, 0, 132},
    };
    const uint8_t payload[LONGEST_PACKET + 1] = {0};
    for (size_t i = 0; i < COUNT_OF(splits); i++) {
        struct sms_part parts[SMS_PARTS_MAX];
        ASSERT_NUMBER(sms_split(splits[i].content, span_of(payload, splits[i].length), 7, parts),
                      splits[i].count);
        if (splits[i].count > 0) {
            ASSERT_NUMBER(parts[0].payload.length, splits[i].first);
        }
    }
}

static bool arrives_in_reverse(struct sms_assembly *assembly, struct span payload)
{
    struct sms_part parts[SMS_PARTS_MAX];
    uint8_t storage[LONGEST_PACKET];
    struct builder joined = BUILDER_OF_ARRAY(storage);
    enum sms_content content = SMS_PLAIN;
    for (size_t left = sms_split(SMS_COMMAND_PACKET, payload, 7, parts); left > 0; left--) {
        uint8_t tpdu_storage[SMS_TPDU_MAX];
        struct builder tpdu = BUILDER_OF_ARRAY(tpdu_storage);
        sms_deliver_build(&tpdu, &parts[left - 1]);
        struct sms sms;
        const enum sms_progress expected = left > 1 ? SMS_INCOMPLETE : SMS_COMPLETE;
        if (!sms_deliver_parse(builder_span(&tpdu), &sms) ||
            sms_assemble(assembly, &sms.part, &joined, &content) != expected) {
            return false;
        }
    }
    return content == SMS_COMMAND_PACKET && span_equal(builder_span(&joined), payload);
}

TEST(a_packet_of_any_length_arrives_whole_even_with_its_parts_reversed)
{
    uint8_t payload[LONGEST_PACKET];
    for (size_t i = 0; i < sizeof payload; i++) {
        payload[i] = (uint8_t)(i % 251);
    }
    struct sms_assembly assembly = {0};
    size_t length = 0;
    while (length <= sizeof payload && arrives_in_reverse(&assembly, span_of(payload, length))) {
        length++;
    }
    ASSERT_NUMBER(length, sizeof payload + 1);
}

TEST(another_concatenation_displaces_the_parts_collected_but_a_single_message_does_not)
{
    const struct {
        struct sms_part part;
        enum sms_progress progress;
        const char *payload;
    } arrivals[] = {
        {{SMS_PLAIN, 1, 2, 1, hex("A1")}, SMS_INCOMPLETE, ""},
        {{SMS_PLAIN, 2, 2, 2, hex("B2")}, SMS_INCOMPLETE, ""},
        {{SMS_PLAIN, 2, 2, 2, hex("B2")}, SMS_INCOMPLETE, ""},
        {{SMS_PLAIN, 0, 1, 1, hex("CC")}, SMS_COMPLETE, "CC"},
        {{SMS_PLAIN, 3, 2, 0, hex("DD")}, SMS_UNUSABLE, ""},
        {{SMS_PLAIN, 3, 2, 3, hex("DD")}, SMS_UNUSABLE, ""},
        {{SMS_PLAIN, 3, 9, 1, hex("DD")}, SMS_UNUSABLE, ""},
        {{SMS_PLAIN, 2, 2, 1, hex("B1")}, SMS_COMPLETE, "B1B2"},
        {{SMS_PLAIN, 2, 2, 1, hex("B1")}, SMS_INCOMPLETE, ""},
        {{SMS_PLAIN, 0, 1, 1, hex("EEEEEE")}, SMS_UNUSABLE, ""},
    };
    struct sms_assembly assembly = {0};
    for (size_t i = 0; i < COUNT_OF(arrivals); i++) {
        uint8_t storage[2];
        struct builder payload = BUILDER_OF_ARRAY(storage);
        enum sms_content content;
        ASSERT_NUMBER(sms_assemble(&assembly, &arrivals[i].part, &payload, &content),
                      arrivals[i].progress);
        ASSERT_HEX(builder_span(&payload), arrivals[i].payload);
    }
}

static bool parse_either(struct span tpdu, struct sms *sms)
{
    return sms_deliver_parse(tpdu, sms) || sms_submit_parse(tpdu, sms);
}

static bool is_refused(struct span damaged, void *unused)
{
    (void)unused;
    struct sms sms;
    return !parse_either(damaged, &sms);
}

static bool stays_in_bounds(struct span damaged, void *assembly)
{
    struct sms sms;
    if (!parse_either(damaged, &sms)) {
        return true;
    }
    uint8_t storage[LONGEST_PACKET];
    struct builder payload = BUILDER_OF_ARRAY(storage);
    enum sms_content content;
    sms_assemble(assembly, &sms.part, &payload, &content);
    return lies_within(sms.before_length, damaged) && lies_within(sms.address, sms.before_length) &&
           lies_within(sms.user_data, damaged) && lies_within(sms.part.payload, sms.user_data);
}

TEST(a_cut_tpdu_is_refused_and_a_changed_one_is_read_within_bounds)
{
    const char *const tpdus[] = {
        DELIVER "0A 07 0003090201 7000 AABB",
        DELIVER "08 06 080412340202 AA",
        "11 00 039121F3 00 F6 A7 09 07 0003090201 7100 AA",
    };
    struct sms_assembly assembly = {0};
    for (size_t i = 0; i < COUNT_OF(tpdus); i++) {
        CU_ASSERT_FALSE(is_refused(hex(tpdus[i]), NULL));
        CU_ASSERT(holds_for_truncations(hex(tpdus[i]), is_refused, NULL));
        CU_ASSERT(holds_for_byte_changes(hex(tpdus[i]), stays_in_bounds, &assembly));
    }
}
