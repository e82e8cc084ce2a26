/* The variations in how answers and receipts travel. */
#include "lib/codec/atr.h"
#include "tests/card/bench.h"

#define UNKNOWN_OBJECT "80CAFF2100"

/* From an independent encoder: counter 1, UNKNOWN_OBJECT in, 01 6A88 out. */
#define ACCEPTED                                                       \
    "A0C2000037 D135 82028381 8B2F 44 04812143 7FF6 00000000000000 20" \
    "027000 001B151209151500000000000000010076D8EA94144756EF80CAFF2100"
#define ITS_RECEIPT "02710000161200000000000000010000BEBF65201A23FB78016A88"

/* It has no checksum, which the card manager demands. */
#define REJECTED                                                   \
    "A0C2000028 D126 82028381 8B20 44 0080 7FF6 00000000000000 13" \
    "027000 000E 0D 0001 0000 000000 0000000000 00"
#define ITS_REJECTION "027100 000B 0A 000000 0000000000 00 0A"

TEST(each_variation_announces_a_receipt_with_its_own_word)
{
    static const struct {
        const char *variation;
        const char *accepted;
        const char *rejected;
    } rows[] = {
        {"", "9F1B", "9E10"},
        {"receipt-after-61", "611B", "6110"},
        {"receipt-after-9f", "9F1B", "9F10"},
        {"receipt-after-62", "9F1B", "6200"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = bench_open_with(rows[i].variation);
        ASSERT_HEX(bench_send(bench, ACCEPTED), rows[i].accepted);
        ASSERT_HEX(bench_send(bench, "A0C000001B"), ITS_RECEIPT "9000");
        ASSERT_HEX(bench_send(bench, REJECTED), rows[i].rejected);
        ASSERT_HEX(bench_send(bench, "A0C0000000"), "6710");
        ASSERT_HEX(bench_send(bench, "A0C0000010"), ITS_REJECTION "9000");
        bench_close(bench);
    }
}

TEST(a_chained_receipt_comes_eight_bytes_at_a_time)
{
    struct bench *bench = bench_open_with("receipt-chained");
    ASSERT_HEX(bench_send(bench, ACCEPTED), "6108");
    ASSERT_HEX(bench_send(bench, "A0C0000008"), "0271000016120000 6108");
    ASSERT_HEX(bench_send(bench, "A0C0000008"), "0000000000010000 6108");
    ASSERT_HEX(bench_send(bench, "A0C0000008"), "BEBF65201A23FB78 6103");
    ASSERT_HEX(bench_send(bench, "A0C0000003"), "016A88 9000");
    bench_close(bench);
}

TEST(a_receipt_is_submitted_although_spi2_asks_for_the_report)
{
    struct bench *bench = bench_open_with("receipt-by-submit");
    bench_send(bench, ACCEPTED);
    ASSERT_HEX(bench_collect_submitted(bench, 1), ITS_RECEIPT);
    bench_close(bench);

    bench = bench_open_with("receipt-in-parts");
    bench_send(bench, ACCEPTED);
    ASSERT_HEX(bench_collect_submitted(bench, 2), ITS_RECEIPT);
    bench_close(bench);
}

TEST(status_08_comes_before_the_submitted_receipt)
{
    struct bench *bench = bench_open_with("receipt-more-time");
    const struct command_header header = bench_header(bench, 0x1209, 0, 1);
    const struct span first = bench_packet(bench, header, hex(UNKNOWN_OBJECT));
    ASSERT_NUMBER(bench_open_receipt(bench, header, first).status, PACKET_MORE_TIME);
    ASSERT_HEX(bench_collect_submitted(bench, 1), ITS_RECEIPT);
    bench_close(bench);
}

TEST(a_held_receipt_waits_for_status_and_keeps_the_toolkit_busy)
{
    struct bench *bench = bench_open_with("receipt-after-status");
    ASSERT_HEX(bench_send(bench, ACCEPTED), "9000");
    ASSERT_HEX(bench_send(bench, REJECTED), "9300");
    bench_send(bench, "A0F2000016");
    ASSERT_HEX(bench_collect_submitted(bench, 1), ITS_RECEIPT);
    bench_close(bench);
}

TEST(a_plain_error_receipt_has_neither_security_nor_counter)
{
    struct bench *bench = bench_open_with("plain-error-receipts");
    ASSERT_HEX(bench_packet(bench, bench_header(bench, 0x1209, 0, 1), hex(UNKNOWN_OBJECT)),
               ITS_RECEIPT);
    ASSERT_HEX(bench_packet(bench, bench_header(bench, 0x1619, 0, 1), hex(UNKNOWN_OBJECT)),
               "027100 000B 0A 000000 0000000000 00 02");
    bench_close(bench);
}

TEST(padding_may_start_with_80_and_may_have_a_needless_block)
{
    /* From CNTR to the checksum there are 15 bytes, and 3 of data. */
    static const struct {
        const char *variation;
        const char *padded;
    } rows[] = {
        {"", "016A88 000000000000"},
        {"padding-80", "016A88 800000000000"},
        {"padding-extra-block", "016A88 000000000000 0000000000000000"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = bench_open_with(rows[i].variation);
        const struct command_header header = bench_header(bench, 0x1619, 0, 1);
        uint8_t storage[PACKET_SIZE_MAX];
        struct builder clear = BUILDER_OF_ARRAY(storage);
        struct response_packet receipt;
        struct error error;
        REQUIRE(response_packet_open(bench->keys, &header,
                                     bench_packet(bench, header, hex(UNKNOWN_OBJECT)), &clear,
                                     &receipt, &error));
        ASSERT_HEX(receipt.data, "016A88");
        ASSERT_HEX(span_from(builder_span(&clear), (size_t)(receipt.data.data - storage)),
                   rows[i].padded);
        bench_close(bench);
    }
}

TEST(bytes_trail_after_a_receipt)
{
    struct bench *bench = bench_open_with("trailing-bytes");
    ASSERT_HEX(bench_packet(bench, bench_header(bench, 0x1209, 0, 1), hex(UNKNOWN_OBJECT)),
               ITS_RECEIPT "FF9000");
    bench_close(bench);
}

TEST(success_has_several_forms_and_get_response_works_after_each)
{
    static const char *const rows[][2] = {
        {"success-6101", "016101"}, {"success-9f01", "019F01"}, {"success-with-data", "01900000"}};
    static const char install_for_load[] =
        "80E6020011 06" SPARE_PACKAGE_HEX "00 00 06EF04C6020100 00";
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = bench_open_with(rows[i][0]);
        ASSERT_HEX(bench_script(bench, "%s", install_for_load), rows[i][1]);
        ASSERT_HEX(bench_script(bench, "%s 00C0000000", install_for_load), "02900000");
        bench_close(bench);
    }
}

TEST(a_busy_card_has_not_acted_on_the_envelope)
{
    struct bench *bench = bench_open_with("sometimes-busy");
    for (int i = 0; i < 4; i++) {
        ASSERT_HEX(bench_send(bench, REJECTED), "9E10");
    }
    ASSERT_HEX(bench_send(bench, ACCEPTED), "9300");
    ASSERT_HEX(bench_send(bench, ACCEPTED), "9F1B");
    ASSERT_HEX(bench_send(bench, "A0C000001B"), ITS_RECEIPT "9000");
    bench_close(bench);
}

TEST(a_t1_card_says_so_in_its_atr_and_returns_data_at_once)
{
    struct bench *bench = bench_open_with("protocol-t1");
    const struct span atr = card_atr(bench->card);
    enum protocol protocol = PROTOCOL_T0;
    CU_ASSERT(atr_protocol(atr, &protocol) && protocol == PROTOCOL_T1);
    /* ISO/IEC 7816-3: with TCK, the bytes from T0 on have an exclusive-or of zero. */
    uint8_t check = 0;
    for (size_t i = 1; i < atr.length; i++) {
        check ^= atr.data[i];
    }
    ASSERT_NUMBER(check, 0);
    ASSERT_HEX(bench_send(bench, ACCEPTED "00"), ITS_RECEIPT "9000");
    ASSERT_HEX(bench_send(bench, REJECTED "00"), ITS_REJECTION "6200");
    bench_close(bench);
}

TEST(a_packet_with_two_faults_shows_when_the_msl_is_checked)
{
    /* No checksum, and a counter that is too low. */
    static const struct {
        const char *variation;
        uint8_t status;
    } rows[] = {{"", PACKET_SECURITY_INSUFFICIENT}, {"msl-checked-last", PACKET_COUNTER_LOW}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = bench_open_with(rows[i].variation);
        const struct command_header header = bench_header(bench, 0x1001, 0, 0);
        const struct span receipt = bench_packet(bench, header, hex(UNKNOWN_OBJECT));
        ASSERT_NUMBER(bench_open_receipt(bench, header, receipt).status, rows[i].status);
        ASSERT_HEX(bench_send(bench, REJECTED), "9E10");
        bench_close(bench);
    }
}
