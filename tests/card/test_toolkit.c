/* Expected behaviour: TS 43.019 6.2 to 6.7, with the codings of TS 51.014. */
#include "tests/card/caller.h"

#define MENU_HEAD "82028182 8508 73696D70726F6F66"

TEST(the_registry_refuses_events_with_their_reasons_and_sets_a_list_whole)
{
    struct bench *bench = bench_with_caller();
    const struct span record = caller_run_selected(
        bench, CALLS(CALL(SET_EVENT, 7), CALL(CLEAR_EVENT, 11), CALL(SET_EVENT, 25),
                     CALL(SET_WORK, 0, 16), CALL(SET_EVENT_LIST, 0, 2), CALL(IS_EVENT_SET, 16),
                     CALL(SET_EVENT_LIST, 0, 1), CALL(IS_EVENT_SET, 16), CALL(CLEAR_EVENT, 16),
                     CALL(IS_EVENT_SET, 16), CALL(REQUEST_POLL_INTERVAL, 15301),
                     CALL(IS_EVENT_SET, 19), CALL(REQUEST_POLL_INTERVAL, 60),
                     CALL0(GET_POLL_INTERVAL), CALL(IS_EVENT_SET, 19), CALL(CHECK_FACILITY, 0)));
    ASSERT_HEX(record, "EE0D EE0D EE06 EE06 0000 0001 0000 EE05 0000 003C 0001 EE09");
    bench_close(bench);
}

TEST(formatted_messages_cannot_be_awaited_without_a_tar)
{
    struct bench *bench = bench_open();
    bench_load(bench, PROBE_PACKAGE_HEX, source_path("fixtures/applets/probe.cap"));
    bench_install(bench, (struct bench_install){PROBE_PACKAGE_HEX, PROBE_CLASS_HEX, "F053494D5009",
                                                "0100 01 00 00 00", NULL});
    bench_command(bench, "00A40400", hex("F053494D5009"));
    ASSERT_HEX(bench_command(bench, "8030A500", hex("0C0102")), "0C 01 02 0010");
    bench_close(bench);
}

TEST(a_session_starts_with_the_menu_and_the_event_list)
{
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench, CALLS(CALL(INIT_MENU_ENTRY, 0, 2, 0x21, true, 4),
                                     CALL(INIT_MENU_ENTRY, 2, 1, 0, false, 5), CALL(SET_EVENT, 16),
                                     CALL(SET_EVENT, 20)));
    ASSERT_HEX(bench_drain(bench),
               "D025 8103012580" MENU_HEAD "8F03014142 8F020243 18022100 1F03000405"
               "D00D 8103010500 82028182 99020407");
    bench_script(bench, "80F040FF10 F053494D50C0000000000000CA000101");
    ASSERT_HEX(bench_drain(bench),
               "D015 8103012500" MENU_HEAD "8F00 D00B 8103010500 82028182 9900");
    bench_close(bench);
}

TEST(a_terminal_gets_only_the_system_commands_that_it_declares)
{
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench, CALLS(CALL(INIT_MENU_ENTRY, 0, 1), CALL(SET_EVENT, 16)));
    card_reset(bench->card);
    ASSERT_HEX(bench_send(bench, "A0F2000001"), "00 9000");
    ASSERT_HEX(bench_send(bench, "A010000005 0100000001"), "910E");
    ASSERT_HEX(bench_send(bench, "A012000010"), "670E");
    ASSERT_HEX(bench_send(bench, "A01200000E"), "D00C 8103010500 82028182 990104 9000");
    bench_close(bench);
}

TEST(an_entry_that_does_not_fit_the_command_is_left_out)
{
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench, CALLS(CALL(INIT_MENU_ENTRY, 0, 1), CALL(INIT_MENU_ENTRY, 0, 255)));
    ASSERT_HEX(bench_drain(bench), "D017 8103012500" MENU_HEAD "8F020141");
    ASSERT_CONTAINS(bench_log(bench), "room for only 1 of 2 entries");
    bench_close(bench);
}

TEST(each_envelope_triggers_its_event_for_the_holder_alone)
{
    static const char *const envelopes[] = {
        "D307 82020181 900102", "D309 82020181 900101 1500", "D309 82020181 900102 1500",
        "D307 82020181 900103", "D707 82028281 A40101",      "D707 82028281 A40102",
        "D607 990105 82020281", "D607 990104 82028281",      "D60B 990109 82028281 B8028100",
    };
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench,
                        CALLS(CALL(INIT_MENU_ENTRY, 0, 1, 0, true), CALL(INIT_MENU_ENTRY, 1, 1),
                              CALL0(ALLOCATE_TIMER), CALL(SET_EVENT, 22)));
    caller_await(bench, 17, CALLS(CALL0(NOTE_EVENT)));
    for (size_t i = 0; i < COUNT_OF(envelopes); i++) {
        bench_envelope(bench, envelopes[i]);
        ASSERT_NUMBER(bench->sw, 0x9000);
    }
    ASSERT_HEX(caller_record(bench), "0007 0008 000B 0011");
    bench_close(bench);
}

TEST(the_first_command_comes_before_the_profile_and_cannot_send)
{
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench, CALLS(CALL(SET_EVENT, 1)));
    caller_await(bench, 127, CALLS(CALL0(NOTE_EVENT), CALL(CHOOSE, PROACTIVE), CALL0(GET_LENGTH)));
    bench_send(bench, "A0F2000001");
    ASSERT_HEX(caller_record(bench), "007F EE02 0001 0000");
    bench_close(bench);
}

TEST(an_open_session_makes_the_toolkit_busy_for_all_but_call_control)
{
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench, CALLS(CALL(SET_EVENT, 9)));
    caller_await(bench, 0xFF, CALLS(CALL0(NOTE_EVENT), CALL(INIT, 0x02, 0, 0x82), CALL0(SEND)));
    ASSERT_HEX(bench_send(bench, "A0C20000021100"), "910B");
    ASSERT_HEX(bench_send(bench, "A0C20000021100"), "9300");
    ASSERT_HEX(bench_send(bench, "A0C2000006 D40482028281"), "910B");
    const struct span command = bench_fetch(bench);
    ASSERT_HEX(bench_send(bench, "A0C20000021100"), "9300");
    bench_respond(bench, command, "830101");
    ASSERT_NUMBER(bench->sw, 0x9000);
    ASSERT_HEX(caller_record(bench), "FFFF 0009 EE02 EE02 0001");
    bench_close(bench);
}

TEST(send_never_returns_after_a_reset)
{
    struct bench *bench = bench_with_caller();
    caller_await(bench, 0xFF, CALLS(CALL0(NOTE_EVENT), CALL(INIT, 0x02, 0, 0x82), CALL0(SEND)));
    bench_envelope(bench, "1100");
    const struct span command = bench_fetch(bench);
    bench_session(bench);
    bench_respond(bench, command, "830100");
    ASSERT_NUMBER(bench->sw, 0x6F00);
    ASSERT_HEX(caller_record(bench), "FFFF");
    bench_close(bench);
}
