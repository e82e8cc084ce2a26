/* Expected behaviour: TS 23.048 4, 5, 6 and 8.3. */
#include "tests/card/caller.h"

#define UNKNOWN_OBJECT "80CAFF2100"

/* From an independent encoder: counter 1, UNKNOWN_OBJECT in, 01 6A88 out. */
#define KNOWN_PLAIN "001B151209151500000000000000010076D8EA94144756EF80CAFF2100"

static uint8_t status_for(struct bench *bench, struct command_header header)
{
    return bench_open_receipt(bench, header, bench_packet(bench, header, hex(UNKNOWN_OBJECT)))
        .status;
}

static void assert_known_answer(struct bench *bench, const char *command, const char *response)
{
    bench_start(bench);
    ASSERT_HEX(bench_message(bench, SMS_COMMAND_PACKET, hex(command)), response);
    bench_close(bench);
}

TEST(known_packets_get_their_known_receipts)
{
    assert_known_answer(bench_prepare(), KNOWN_PLAIN,
                        "02710000161200000000000000010000BEBF65201A23FB78016A88");
    assert_known_answer(bench_prepare(),
                        "0020151619151500000025F4CEB88FC2B69E2AE41B49FA82D71A0141AC5AE48D30EA",
                        "027100001C12000000CEE8FD9D642B540A460EFDDA3648A4CE0E92FF435AEB5BA8");
    struct bench *aes = bench_prepare();
    aes->key_sets[0].cipher = CIPHER_AES_CBC;
    aes->key_sets[0].mac = CHECKSUM_AES_CMAC8;
    assert_known_answer(
        aes, "00281516191212000000060D2891D54C1812F8EB963332453C5084A5B1763BDE1585754D24A7BDCB3218",
        "027100002412000000F3096D533FA6CF595CB3457F1F1F788118102D89C8E01A4685AA9318E26D09CF");
}

TEST(the_counter_rises_only_with_an_accepted_packet_and_outlasts_a_reset)
{
    struct bench *bench = bench_prepare();
    bench->key_sets[0].counter = 5;
    bench_start(bench);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1209, 0, 5)), PACKET_COUNTER_LOW);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1A09, 0, 7)), PACKET_COUNTER_HIGH);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1001, 0, 50)),
                  PACKET_SECURITY_INSUFFICIENT);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1209, 0x123456, 50)), PACKET_TAR_UNKNOWN);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x0A09, 0, 50)), PACKET_OK);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1A09, 0, 6)), PACKET_OK);
    card_reset(bench->card);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1A09, 0, 6)), PACKET_COUNTER_LOW);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1209, 0, PACKET_COUNTER_MAX)), PACKET_OK);
    ASSERT_NUMBER(status_for(bench, bench_header(bench, 0x1209, 0, PACKET_COUNTER_MAX)),
                  PACKET_COUNTER_BLOCKED);
    bench_close(bench);
}

TEST(a_wrong_checksum_is_reported_and_uses_up_no_counter)
{
    struct bench *bench = bench_open();
    const struct command_header header = bench_header(bench, 0x1209, 0, 1);
    const struct span forged = hex("001B151209151500000000000000010076D8EA94144756EF80CAFF2000");
    const struct response_packet receipt =
        bench_open_receipt(bench, header, bench_message(bench, SMS_COMMAND_PACKET, forged));
    ASSERT_NUMBER(receipt.status, PACKET_CHECKSUM_WRONG);
    ASSERT_HEX(receipt.data, "");
    CU_ASSERT_FALSE(receipt.unprotected);
    ASSERT_CONTAINS(bench_log(bench), "status 01");
    ASSERT_NUMBER(status_for(bench, header), PACKET_OK);
    bench_close(bench);
}

TEST(keys_that_the_card_lacks_give_an_unsecured_06)
{
    static const uint8_t identifiers[][2] = {
        {0x35, 0x35}, {0x25, 0x15}, {0x15, 0x11}, {0x25, 0x25}};
    struct bench *bench = bench_open();
    for (size_t i = 0; i < COUNT_OF(identifiers); i++) {
        struct command_header header = bench_header(bench, 0x0619, 0, 0);
        header.kic = identifiers[i][0];
        header.kid = identifiers[i][1];
        ASSERT_HEX(bench_packet(bench, header, hex(UNKNOWN_OBJECT)),
                   "027100 000B 0A 000000 0000000000 00 06");
    }
    bench_close(bench);
}

TEST(aes_is_taken_only_with_a_checked_counter)
{
    /* TS 102 225 5.1.2, 5.1.3.1 */
    static const struct {
        uint16_t spi;
        uint8_t status;
    } rows[] = {{0x0201, PACKET_SECURITY_ERROR},
                {0x0E01, PACKET_SECURITY_ERROR},
                {0x0619, PACKET_SECURITY_ERROR},
                {0x1201, PACKET_OK},
                {0x1E19, PACKET_OK}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = bench_prepare();
        bench->key_sets[0].cipher = CIPHER_AES_CBC;
        bench->key_sets[0].mac = CHECKSUM_AES_CMAC8;
        bench_start(bench);
        ASSERT_NUMBER(status_for(bench, bench_header(bench, rows[i].spi, 0, 1)), rows[i].status);
        bench_close(bench);
    }
}

TEST(a_rejection_echoes_an_enciphered_counter)
{
    struct bench *bench = bench_open();
    ASSERT_HEX(bench_packet(bench, bench_header(bench, 0x1401, 0, 0x2A), hex(UNKNOWN_OBJECT)),
               "027100 000B 0A 000000 000000002A 00 0A");
    bench_close(bench);
}

TEST(an_inconsistent_header_is_dropped_in_silence)
{
    struct bench *bench = bench_open();
    ASSERT_HEX(bench_message(bench, SMS_COMMAND_PACKET, span_first(hex(KNOWN_PLAIN), 28)), "");
    ASSERT_NUMBER(bench->sw, 0x9000);
    ASSERT_CONTAINS(bench_log(bench), "dropped");
    bench_close(bench);
}

TEST(a_receipt_comes_always_on_error_or_never)
{
    static const struct {
        uint16_t spi;
        bool due;
    } rows[] = {{0x0200, false}, {0x0201, true}, {0x0202, false},
                {0x0000, false}, {0x0001, true}, {0x0002, true}};
    struct bench *bench = bench_open();
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const struct span answer =
            bench_packet(bench, bench_header(bench, rows[i].spi, 0, 0), hex(UNKNOWN_OBJECT));
        ASSERT_NUMBER(answer.length > 0, rows[i].due);
    }
    bench_close(bench);
}

static struct span send_unsecured(struct bench *bench)
{
    return bench_send(bench,
                      "%02XC2000028 D126 82028381 8B20 44 0080 7FF6 00000000000000 13"
                      "027000 000E 0D 0001 0000 000000 0000000000 00",
                      bench->traits.cla);
}

TEST(an_error_receipt_is_announced_as_the_terminal_can_take_it)
{
    struct bench *bench = bench_open();
    ASSERT_HEX(send_unsecured(bench), "9E10");
    bench_send(bench, "A0100000012B");
    ASSERT_HEX(send_unsecured(bench), "9F10");
    bench_close(bench);

    bench = bench_prepare();
    bench->traits.cla = 0x80;
    bench_start(bench);
    ASSERT_HEX(send_unsecured(bench), "6200");
    ASSERT_HEX(bench_send(bench, "00C0000000"), "6C10");
    ASSERT_HEX(bench_send(bench, "00C0000010"), "027100 000B 0A 000000 0000000000 00 0A 9000");
    bench_close(bench);
}

TEST(a_receipt_by_submit_goes_back_to_the_originator)
{
    struct bench *bench = bench_open();
    const struct command_header header = bench_header(bench, 0x1639, 0, 1);
    ASSERT_HEX(bench_packet(bench, header, hex(UNKNOWN_OBJECT)), "");
    ASSERT_HEX(bench_open_receipt(bench, header, bench_collect_submitted(bench, 1)).data, "016A88");
    bench_close(bench);
}

TEST(a_receipt_too_long_for_the_report_is_announced_by_08_and_submitted_in_parts)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, 2,
                 CALLS(CALL(CHOOSE, ENVELOPE_RESPONSE), CALL(APPEND_ARRAY, 0, 253),
                       CALL(POST_AS_OBJECT, 0x9F, 0x55)));
    const struct command_header header = bench_header(bench, 0x0619, CALLER_TAR, 0);
    ASSERT_NUMBER(status_for(bench, header), PACKET_MORE_TIME);
    const struct response_packet receipt =
        bench_open_receipt(bench, header, bench_collect_submitted(bench, 3));
    ASSERT_NUMBER(receipt.data.length, 256);
    ASSERT_HEX(span_first(receipt.data, 5), "5581FD 4142");
    bench_close(bench);
}

TEST(parts_may_come_in_any_order_but_a_reset_drops_them)
{
    static const char first[] = "D127 82028381 8B21 44 0080 7FF6 00000000000000 14"
                                "07 0003090201 7000 001B15120915150000000000";
    static const char second[] = "D12A 82028381 8B24 44 0080 7FF6 00000000000000 17"
                                 "05 0003090202 0000010076D8EA94144756EF80CAFF2100";
    struct bench *bench = bench_open();
    ASSERT_HEX(bench_envelope(bench, first), "");
    bench_session(bench);
    ASSERT_HEX(bench_envelope(bench, second), "");
    ASSERT_NUMBER(bench->sw, 0x9000);
    ASSERT_HEX(bench_envelope(bench, first),
               "02710000161200000000000000010000BEBF65201A23FB78016A88");
    bench_close(bench);
}
