/* Expected values: the sim.toolkit API of TS 43.019, and the codings of TS 51.014. */
#include "tests/card/caller.h"

enum {
    FORMATTED_SMS = 2,
    UNFORMATTED_SMS = 4,
    UNRECOGNIZED = 0xFF,
};

#define THREE_OBJECTS "110C 8503424344 0600 0503414243"

static struct span record_for(const char *envelope, const struct call *calls, size_t count)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, UNRECOGNIZED, calls, count);
    bench_envelope(bench, envelope);
    const struct span record = hex(bench_hex(bench, caller_record(bench)));
    bench_close(bench);
    return record;
}

TEST(find_tlv_tells_the_flag_and_selects_the_object)
{
    ASSERT_HEX(
        record_for(THREE_OBJECTS,
                   CALLS(CALL0(NOTE_EVENT), CALL0(GET_ENVELOPE_TAG), CALL0(GET_LENGTH),
                         CALL0(GET_VALUE_LENGTH), CALL(FIND_TLV, 0x05, 1), CALL(GET_VALUE_BYTE, 2),
                         CALL(FIND_TLV, 0x85, 2), CALL0(GET_VALUE_LENGTH), CALL(GET_VALUE_BYTE, 3),
                         CALL(GET_VALUE_BYTE, -1), CALL(FIND_TLV, 0x05, 0), CALL(FIND_TLV, 0x05, 3),
                         CALL(GET_VALUE_BYTE, 0))),
        "FFFF 0011 000C EE03 0001 0044 0002 0003 EE08 EE08 EE0E 0000 EE03");
}

TEST(values_are_copied_within_the_bounds_of_object_and_array)
{
    ASSERT_HEX(
        record_for(THREE_OBJECTS,
                   CALLS(CALL(FIND_AND_COPY, 0x05, 10), CALL(COPY_VALUE, 1, 13, 2),
                         CALL(FIND_AND_COPY_PART, 0x05, 2, 0, 15, 1), CALL(COPY, 16, 2),
                         CALL(NOTE_WORK, 10, 8), CALL(COPY_VALUE, 2, 0, 2),
                         CALL(COPY_VALUE, 0, 299, 2), CALL(COPY_VALUE, 0, 0, -1), CALL(COPY, 0, 13),
                         CALL(FIND_AND_COPY, 0x07, 0), CALL(FIND_AND_COPY_PART, 0x05, 0, 0, 0, 1))),
        "000D 000F 0010 0012 4243444344418503 EE08 EEEE EEEE EE08 EE03 EE0E");
}

TEST(comparisons_give_the_sign_of_the_first_difference)
{
    ASSERT_HEX(record_for(THREE_OBJECTS,
                          CALLS(CALL(FIND_AND_COMPARE, 0x05, 0), CALL(FIND_AND_COMPARE, 0x05, 1),
                                CALL(FIND_AND_COMPARE, 0x05, 2), CALL(COMPARE_VALUE, 1, 2, 2),
                                CALL(FIND_AND_COMPARE_PART, 0x05, 2, 1, 1, 2),
                                CALL(COMPARE_VALUE, 1, 0, 3), CALL(FIND_AND_COMPARE, 0x05, 298))),
               "0001 0000 FFFF 0000 0000 EE08 EEEE");
}

TEST(an_append_that_does_not_fit_changes_nothing)
{
    ASSERT_HEX(record_for("1100", CALLS(CALL(CHOOSE, PROACTIVE), CALL(APPEND_TLV, 0x0D, 0, 128),
                                        CALL0(GET_LENGTH), CALL(APPEND_TLV, 0x0D, 0, 128),
                                        CALL(APPEND_TLV, 0x0D, 0, 256), CALL(APPEND_ARRAY, 0, 300),
                                        CALL(APPEND_BYTE, 0x10, 1), CALL0(GET_LENGTH), CALL0(CLEAR),
                                        CALL0(GET_LENGTH))),
               "0083 EE01 EE0E EE01 0086 0000");
}

TEST(what_is_appended_and_posted_answers_the_envelope_once)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, UNRECOGNIZED,
                 CALLS(CALL(CHOOSE, ENVELOPE_RESPONSE), CALL(APPEND_BYTE, 0x90, 7),
                       CALL(APPEND_TWO_BYTES, 0x02, 0x81, 0x82), CALL(APPEND_TLV, 0x05, 0, 2),
                       CALL(APPEND_BYTE_AND_ARRAY, 0x0D, 4, 2, 1), CALL(APPEND_ARRAY, 3, 1),
                       CALL(POST, 0x9E), CALL(POST, 0x9F)));
    ASSERT_HEX(bench_send(bench, "A0C20000021100"), "9E10");
    ASSERT_HEX(bench_send(bench, "A0C0000010"), "900107 02028182 05024142 0D020443 44 9000");
    ASSERT_HEX(caller_record(bench), "EE02");
    bench_close(bench);
}

TEST(no_handler_is_available_outside_a_trigger)
{
    struct bench *bench = bench_with_caller();
    ASSERT_HEX(caller_run_selected(bench, CALLS(CALL0(GET_ENVELOPE_TAG), CALL(POST, 0x9F),
                                                CALL0(SEND), CALL0(GET_GENERAL_RESULT))),
               "EE02 EE02 EE02 EE02");
    bench_close(bench);
}

TEST(the_prepared_commands_have_their_standard_coding)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, UNRECOGNIZED,
                 CALLS(CALL(INIT_DISPLAY_TEXT, 0x80, 0, 2), CALL0(SEND),
                       CALL(INIT_GET_INKEY, 0x01, 0, 0), CALL0(SEND),
                       CALL(INIT_GET_INPUT, 0x00, 2, 1, 4, 8), CALL0(SEND), CALL(POST, 0x9F),
                       CALL(INIT_DISPLAY_TEXT, 0, 0, 240)));
    bench_envelope(bench, "1100");
    ASSERT_HEX(bench_drain(bench), "D00E 8103012180 82028102 8D03044142"
                                   "D00B 8103012201 82028182 8D00"
                                   "D011 8103012300 82028182 8D020443 91020408");
    ASSERT_HEX(caller_record(bench), "0000 0000 0000 EE02 EE01");
    bench_close(bench);
}

TEST(the_terminal_response_is_there_to_read_after_send)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, UNRECOGNIZED,
                 CALLS(CALL(INIT, 0x24, 0, 0x82), CALL0(SEND), CALL0(GET_GENERAL_RESULT),
                       CALL0(GET_INFORMATION_LENGTH), CALL(COPY_INFORMATION, 0, 1),
                       CALL(COPY_INFORMATION, 0, 2), CALL0(GET_CHOSEN_ITEM), CALL0(GET_TEXT_LENGTH),
                       CALL0(GET_TEXT_CODING), CALL(COPY_TEXT, 1), CALL(COPY_CHANNEL_DATA, 3, 1),
                       CALL(NOTE_WORK, 0, 4), CALL0(SEND), CALL0(SEND)));
    bench_envelope(bench, "1100");
    bench_respond(bench, bench_fetch(bench), "83022001 900105 8D03043132 B602AABB");
    bench_respond(bench, bench_fetch(bench), "");
    bench_respond(bench, bench_fetch(bench), "8300");
    ASSERT_HEX(caller_record(bench),
               "0020 0020 0001 0001 EE08 0005 0002 0004 0003 0004 013132AA EE03 EE08");
    bench_close(bench);
}

TEST(an_applet_may_not_send_what_is_the_frameworks_or_another_applets)
{
    ASSERT_HEX(
        record_for("1100", CALLS(CALL(INIT, 0x25, 0, 0x82), CALL0(SEND), CALL(INIT, 0x05, 0, 0x82),
                                 CALL0(SEND), CALL(INIT, 0x03, 0, 0x82), CALL0(SEND),
                                 CALL(INIT, 0x04, 0, 0x82), CALL0(SEND), CALL(INIT, 0x43, 0, 0x21),
                                 CALL0(SEND), CALL(INIT, 0x27, 0, 0x82), CALL(CHOOSE, PROACTIVE),
                                 CALL(APPEND_BYTE, 0xA4, 1), CALL0(SEND))),
        "EE0F EE0F EE0F EE0F EE0F EE0F");
}

TEST(a_channel_counts_from_its_opening_to_its_closing)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, UNRECOGNIZED,
                 CALLS(CALL(INIT, 0x40, 1, 0x82), CALL0(SEND), CALL0(SEND),
                       CALL0(GET_OPENED_CHANNEL), CALL0(SEND), CALL(INIT_CLOSE_CHANNEL, 3),
                       CALL0(SEND), CALL(INIT, 0x40, 1, 0x82), CALL0(SEND)));
    bench_envelope(bench, "1100");
    bench_respond(bench, bench_fetch(bench), "83023A01");
    bench_respond(bench, bench_fetch(bench), "830100 B8028300");
    ASSERT_HEX(bench_drain(bench), "D009 8103014100 82028123 D009 8103014001 82028182");
    ASSERT_HEX(caller_record(bench), "003A 0000 0003 EE0F 0000 0000");
    bench_close(bench);
}

TEST(a_concatenated_packet_reaches_the_applet_whole_and_deciphered)
{
    uint8_t data[300] = {0x5A, [299] = 0xA5};
    struct bench *bench = bench_with_caller();
    caller_await(bench, FORMATTED_SMS,
                 CALLS(CALL0(GET_UDL_OFFSET), CALL0(GET_USER_DATA_LENGTH),
                       CALL0(GET_SECURED_LENGTH), CALL0(GET_SECURED_OFFSET),
                       CALL(GET_VALUE_BYTE, 42), CALL(GET_VALUE_BYTE, 42 + 299)));
    bench_packet(bench, bench_header(bench, 0x0600, CALLER_TAR, 0), SPAN_OF_ARRAY(data));
    /* 14 bytes precede TP-UDL; then 3 of header, 24 of the packet's head, and 6 of padding. */
    ASSERT_HEX(caller_record(bench), "000E 014D 012C 002A 005A FFA5");
    bench_close(bench);
}

TEST(an_unformatted_message_has_no_secured_data)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, UNFORMATTED_SMS,
                 CALLS(CALL0(GET_USER_DATA_LENGTH), CALL0(GET_SECURED_LENGTH)));
    const uint8_t data[200] = {0};
    bench_message(bench, SMS_PLAIN, span_of(data, 3));
    bench_message(bench, SMS_PLAIN, SPAN_OF_ARRAY(data));
    ASSERT_HEX(caller_record(bench), "0003 EE03 00C8 EE03");
    bench_close(bench);
}

TEST(the_terminal_profile_is_read_by_bit_mask_value_and_copy)
{
    /* The bench's profile is 3B 01 01 22 61. */
    ASSERT_HEX(record_for("1100", CALLS(CALL(CHECK_FACILITY, 1), CALL(CHECK_FACILITY, 2),
                                        CALL(CHECK_FACILITY, 100), CALL(CHECK_FACILITY, -1),
                                        CALL(CHECK_MASK, 0, 1), CALL(SET_WORK, 0, 0x31),
                                        CALL(CHECK_MASK, 0, 1), CALL(GET_PROFILE_VALUE, 31, 16),
                                        CALL(GET_PROFILE_VALUE, 32, 16),
                                        CALL(COPY_PROFILE, 4, 1, 2), CALL(NOTE_WORK, 1, 2))),
               "0001 0000 0000 EE0E 0000 0001 2201 EE0E 0003 6100");
}
