/* The protected packet and receipt come from an encoder that reproduces pySim's card vectors. */
#include "tests/terminal/stage.h"

#define GOOD_START "0016 12 000000 0000000001 00 00"
#define GOOD_END "BEBF65201A23FB78 016A88"
#define GOOD "027100" GOOD_START GOOD_END
#define PLAIN(tar, counter, status) "027100 000B 0A" tar "00000000" counter "00" status

static bool try_to_send(struct stage *stage, struct ota_outcome *outcome)
{
    const struct ota_packet packet = terminal_packet(&stage->config, 0, hex("80CAFF2100"));
    return ota_send(&stage->terminal.ota, &packet, outcome, &stage->error);
}

static void expect_good(struct stage *stage)
{
    struct ota_outcome outcome;
    CU_ASSERT(try_to_send(stage, &outcome));
    CU_ASSERT(ota_accepted(&outcome));
    ASSERT_HEX(outcome.data, "016A88");
}

static void expect_refusal(struct stage *stage, const char *description)
{
    struct ota_outcome outcome;
    CU_ASSERT(try_to_send(stage, &outcome));
    CU_ASSERT(!ota_accepted(&outcome));
    ota_describe_refusal(&outcome, &stage->error);
    ASSERT_CONTAINS(stage->error.message, description);
}

/* FETCH brings SEND SHORT MESSAGE with this user data, and TERMINAL RESPONSE gets `sw`. */
static void submit(struct stage *stage, struct span user_data, const char *sw,
                   uint8_t storage[APDU_RESPONSE_MAX])
{
    struct builder out = {.capacity = APDU_RESPONSE_MAX};
    out.data = storage;
    const struct open_field command = tlv_open(&out, 0xD0, LENGTH_BER);
    builder_put(&out, hex("8103011300 82028183"));
    const struct open_field tpdu = tlv_open(&out, 0x8B, LENGTH_BER);
    builder_put(&out, hex("41 00 04812143 00 F6"));
    builder_lv(&out, user_data);
    builder_close(&out, tpdu);
    builder_close(&out, command);
    builder_put(&out, hex("9000"));
    on_wire(stage, "A012", "");
    stage->lines[stage->line_count - 1].answer = builder_span(&out);
    on_wire(stage, "A01400000C 8103011300 82028281 830100", sw);
}

TEST(the_packet_is_the_known_one_and_its_receipt_comes_by_get_response)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    on_wire(&stage,
            "A0C2000037 D135 82028381 8B2F 44 04812143 7F F6 00101000000000 20 027000"
            "001B151209151500000000000000010076D8EA94144756EF80CAFF2100",
            "9F1B");
    on_wire(&stage, "A0C000001B", GOOD "9000");
    expect_good(&stage);
    stage_close(&stage);
}

TEST(bytes_may_trail_after_a_receipt)
{
    struct stage stage;
    stage_open(&stage, CLA_PROPRIETARY, PROTOCOL_T1);
    on_wire(&stage, "80C2", GOOD "FFFF 9000");
    expect_good(&stage);
    stage_close(&stage);
}

TEST(a_receipt_may_come_in_parts_many_polls_apart)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    uint8_t storage[2][APDU_RESPONSE_MAX];
    on_wire(&stage, "A0C2", "9130");
    submit(&stage, hex("07 0003090201 7100" GOOD_START), "9000", storage[0]);
    on_wire_times(&stage, 9, "A0F2", "9000");
    on_wire(&stage, "A0F2", "9130");
    submit(&stage, hex("05 0003090202" GOOD_END), "9000", storage[1]);
    expect_good(&stage);
    stage_close(&stage);
}

TEST(a_receipt_may_wait_for_a_later_status)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    uint8_t storage[APDU_RESPONSE_MAX];
    on_wire(&stage, "A0C2", "9000");
    on_wire(&stage, "A0F2", "9000");
    on_wire(&stage, "A0F2", "9130");
    submit(&stage, hex(GOOD), "9000", storage);
    expect_good(&stage);
    stage_close(&stage);
}

TEST(more_time_is_granted)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    uint8_t storage[APDU_RESPONSE_MAX];
    on_wire(&stage, "A0C2", PLAIN("000000", "01", "08") "9000");
    on_wire_times(&stage, 9, "A0F2", "9000");
    on_wire(&stage, "A0F2", "9130");
    submit(&stage, hex(GOOD), "9000", storage);
    expect_good(&stage);
    stage_close(&stage);
}

TEST(a_promised_receipt_that_never_comes_is_no_rejection)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    struct ota_outcome outcome;
    on_wire(&stage, "A0C2", PLAIN("000000", "01", "0B") "9000");
    on_wire_times(&stage, 32, "A0F2", "9000");
    CU_ASSERT(try_to_send(&stage, &outcome));
    CU_ASSERT(!ota_accepted(&outcome) && !ota_rejected(&outcome));
    stage_close(&stage);
}

TEST(no_receipt_is_no_success)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    on_wire(&stage, "A0C2", "9000");
    on_wire_times(&stage, 3, "A0F2", "9000");
    expect_refusal(&stage, "no receipt came (ENVELOPE gave 9000)");
    stage_close(&stage);
}

TEST(an_overdue_receipt_is_not_taken_for_this_one)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    uint8_t storage[2][APDU_RESPONSE_MAX];
    on_wire(&stage, "A0C2", "9130");
    submit(&stage, hex(PLAIN("000000", "00", "0A")), "9130", storage[0]);
    submit(&stage, hex(GOOD), "9000", storage[1]);
    expect_good(&stage);
    stage_close(&stage);
}

TEST(what_another_tar_submits_is_passed_over)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    uint8_t storage[APDU_RESPONSE_MAX];
    on_wire(&stage, "A0C2", "9130");
    submit(&stage, hex(PLAIN("B00010", "01", "00")), "9000", storage);
    on_wire_times(&stage, 3, "A0F2", "9000");
    expect_refusal(&stage, "no receipt came");
    stage_close(&stage);
}

TEST(a_forged_or_misdirected_receipt_is_invalid)
{
    static const struct {
        uint8_t spi2;
        const char *answer;
        const char *description;
    } rows[] = {
        {0x09, "027100" GOOD_START "BEBF65201A23FB78 019000 9000", "checksum is wrong"},
        {0x09, PLAIN("000000", "01", "00") "9000", "without the checksum"},
        {0x09, "027100" GOOD_START "9000", "do not fit"},
        {0x01, PLAIN("000001", "01", "00") "9000", "TAR 000001"},
        {0x01, PLAIN("000000", "02", "00") "9000", "counter"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct stage stage;
        stage_open(&stage, CLA_SIM, PROTOCOL_T0);
        stage.config.spi2 = rows[i].spi2;
        on_wire(&stage, "A0C2", rows[i].answer);
        on_wire_times(&stage, 3, "A0F2", "9000");
        expect_refusal(&stage, rows[i].description);
        stage_close(&stage);
    }
}

TEST(a_rejected_part_ends_the_packet)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    static const uint8_t data[300] = {0};
    const struct ota_packet packet = terminal_packet(&stage.config, 0, SPAN_OF_ARRAY(data));
    struct ota_outcome outcome;
    on_wire(&stage, "A0C2", "9000");
    on_wire(&stage, "A0C2", "9E10");
    on_wire(&stage, "A0C0", PLAIN("000000", "00", "07") "9000");
    CU_ASSERT(ota_send(&stage.terminal.ota, &packet, &outcome, &stage.error));
    CU_ASSERT(ota_rejected(&outcome));
    stage_close(&stage);
}

TEST(after_one_wrong_checksum_nothing_is_sent)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    struct ota_outcome outcome;
    on_wire(&stage, "A0C2", "9E10");
    on_wire(&stage, "A0C0000010", PLAIN("000000", "00", "01") "9000");
    expect_refusal(&stage, "status 01");
    CU_ASSERT(!try_to_send(&stage, &outcome));
    CU_ASSERT(!terminal_can_manage(&stage.terminal));
    stage_close(&stage);
}

TEST(silence_about_unproven_keys_is_an_authentication_failure)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    stage.terminal.ota.keys[1].proven = false;
    on_wire(&stage, "A0C2", "9000");
    on_wire_times(&stage, 3, "A0F2", "9000");
    CU_ASSERT(!manager_prove_keys(&stage.terminal, 1, &stage.error));
    ASSERT_CONTAINS(stage.error.message, "tried once");
    CU_ASSERT(!manager_prove_keys(&stage.terminal, 1, &stage.error));
    ASSERT_CONTAINS(stage.error.message, "nothing further is sent");
    stage_close(&stage);
}

TEST(the_counter_that_blocks_a_key_set_is_never_sent)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    struct ota_outcome outcome;
    stage.terminal.ota.keys[1].counter = PACKET_COUNTER_MAX - 1;
    CU_ASSERT(!try_to_send(&stage, &outcome));
    ASSERT_CONTAINS(stage.error.message, "used up");
    stage_close(&stage);
}
