#include "lib/terminal/probe_client.h"
#include "tests/terminal/stage.h"

static const struct probe_request two_timers = {.operation = PROBE_ALLOCATE_TIMER, .times = 2};

TEST(only_a_whole_report_on_the_request_is_read)
{
    static const char *const wrong[] = {"",
                                        "0E 000101 000102",
                                        "0D 000101",
                                        "0D 000101 0002FF",
                                        "0D 000101 0600",
                                        "0D 000101 000102 000103"};
    static const uint8_t oversized[PROBE_REPORT_MAX + 1] = {PROBE_INSTALL_REPORT};
    struct probe_report report;
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        CU_ASSERT(!probe_report_parse(hex(wrong[i]), &two_timers, &report));
    }
    const struct probe_request any_length = {.operation = PROBE_INSTALL_REPORT};
    CU_ASSERT(!probe_report_parse(SPAN_OF_ARRAY(oversized), &any_length, &report));
}

TEST(the_probe_reports_in_a_receipt)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    struct probe_answer answer = {0};
    in_packet(&stage, "A5 0D 02", "0D 000101 0102000B");
    CU_ASSERT(
        probe_ask_by_packet(&stage.terminal, STAGE_FIRST_TAR, &two_timers, &answer, &stage.error));
    CU_ASSERT(answer.answered);
    ASSERT_NUMBER(answer.report.results[1].outcome, PROBE_THREW_TOOLKIT);
    ASSERT_HEX(answer.report.results[1].data, "000B");
    stage_close(&stage);
}

TEST(only_a_final_error_shows_that_the_probe_has_not_acted)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    struct probe_answer answer = {0};
    on_wire(&stage, "A0C2", "027100 000B 0A 535010 0000000000 00 0A 9000");
    CU_ASSERT(
        probe_ask_by_packet(&stage.terminal, STAGE_FIRST_TAR, &two_timers, &answer, &stage.error));
    CU_ASSERT(answer.rejected);
    on_wire(&stage, "A0C2", "027100 000B 0A 535010 0000000002 00 08 9000");
    on_wire_times(&stage, 32, "A0F2", "9000");
    CU_ASSERT(
        probe_ask_by_packet(&stage.terminal, STAGE_FIRST_TAR, &two_timers, &answer, &stage.error));
    CU_ASSERT(!answer.rejected && !answer.answered);
    stage_close(&stage);
}

TEST(selecting_the_probe_costs_a_reset)
{
    struct stage stage;
    stage_open(&stage, CLA_SIM, PROTOCOL_T0);
    const struct probe_request own_aid = {.operation = PROBE_OWN_AID, .times = 1};
    struct probe_answer answer = {0};
    on_wire(&stage, "00A4040010" OWN_AID, "9000");
    on_wire(&stage, "8030A500020401", "6104");
    on_wire(&stage, "00C0000004", "04 0001AA 9000");
    on_wire(&stage, "A010", "9000");
    on_wire(&stage, "A0F2", "9000");
    CU_ASSERT(
        probe_ask_by_selection(&stage.terminal, hex(OWN_AID), &own_aid, &answer, &stage.error));
    CU_ASSERT(answer.answered);
    CU_ASSERT(session_poll(&stage.terminal.session, &stage.error));
    ASSERT_NUMBER(stage.resets, 1);
    stage_close(&stage);
}
