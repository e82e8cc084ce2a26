/* Expected bytes: TS 51.011 9.2 and 9.4, and the SIMView of TS 43.019. */
#include "tests/card/caller.h"

static void select_path(struct bench *bench, const char *path)
{
    for (struct span ids = hex(path); ids.length > 0; ids = span_from(ids, 2)) {
        bench_command(bench, "A0A40000", span_first(ids, 2));
        ASSERT_NUMBER(bench->sw, 0x9000);
    }
}

TEST(select_describes_the_iccid_and_read_binary_gives_it)
{
    struct bench *bench = bench_prepare();
    bench->traits.iccid = hex("98102143658709214365");
    bench_start(bench);
    ASSERT_HEX(bench_command(bench, "A0A40000", hex("2FE2")),
               "0000 000A 2FE2 04 00 0FF044 01 02 00 00");
    ASSERT_HEX(bench_send(bench, "A0B000000A"), "98102143658709214365 9000");
    ASSERT_HEX(bench_send(bench, "A0B0000802"), "4365 9000");
    ASSERT_HEX(bench_send(bench, "A0B0000803"), "6702");
    ASSERT_HEX(bench_send(bench, "A0B0000A01"), "9402");
    bench_close(bench);
}

TEST(select_reaches_only_neighbours_and_status_shows_the_directory)
{
    struct bench *bench = bench_open();
    ASSERT_HEX(bench_send(bench, "A0B0000001"), "9400");
    ASSERT_HEX(bench_send(bench, "A0A40000026F07"), "9404");
    select_path(bench, "7F10 7F20 6F07");
    ASSERT_HEX(bench_send(bench, "A0F2000007"), "0000 0000 7F20 02 9000");
    ASSERT_HEX(bench_send(bench, "A0A40000022FE2"), "9404");
    card_reset(bench->card);
    ASSERT_HEX(bench_send(bench, "A0F2000007"), "0000 0000 3F00 01 9000");
    bench_close(bench);
}

TEST(the_terminal_fulfils_always_and_chv1_and_nothing_else)
{
    for (unsigned condition = 0; condition <= CONDITION_NEVER; condition++) {
        const bool granted = condition == CONDITION_ALWAYS || condition == CONDITION_CHV1;
        const struct card_file file = {
            "test", {{0x3F00, 0x7F55, 0x6F01}, 3}, CONDITION_ALWAYS, condition, hex("1122")};
        struct bench *bench = bench_prepare();
        bench->traits.files = &file;
        bench->traits.file_count = 1;
        bench_start(bench);
        select_path(bench, "7F55 6F01");
        ASSERT_HEX(bench_send(bench, "A0D6000101EE"), granted ? "9000" : "9804");
        card_reset(bench->card);
        select_path(bench, "7F55 6F01");
        ASSERT_HEX(bench_send(bench, "A0B0000002"), granted ? "11EE 9000" : "1122 9000");
        bench_close(bench);
    }
}

TEST(an_update_past_the_end_writes_nothing)
{
    struct bench *bench = bench_open();
    select_path(bench, "7F20 6F05");
    ASSERT_HEX(bench_send(bench, "A0D6000004 01020304"), "9000");
    ASSERT_HEX(bench_send(bench, "A0D6000302 AABB"), "9402");
    ASSERT_HEX(bench_send(bench, "A0B0000004"), "01020304 9000");
    bench_close(bench);
}

TEST(a_cyclic_file_keeps_its_newest_record_first)
{
    struct bench *bench = bench_open();
    select_path(bench, "7F20 6F39");
    ASSERT_HEX(bench_send(bench, "A0DC000303 0000FF"), "9000");
    ASSERT_HEX(bench_command(bench, "A0320000", hex("000002")), "000101 000002");
    ASSERT_HEX(bench_send(bench, "A0B2010403"), "000101 9000");
    ASSERT_HEX(bench_send(bench, "A0B2000203"), "0000FF 9000");
    ASSERT_HEX(bench_send(bench, "A032000003 FFFFFF"), "9850");
    ASSERT_HEX(bench_send(bench, "A0B0000001"), "9408");
    bench_close(bench);
}

TEST(an_applet_reads_and_updates_transparent_files_within_their_bounds)
{
    struct bench *bench = bench_with_caller();
    const struct span record = caller_run_selected(
        bench, CALLS(CALL(READ_BINARY, 0, 0, 1), CALL(SELECT, 0x6F05), CALL(SELECT, 0x7F20),
                     CALL(DESCRIBE_DIRECTORY, 20, 6), CALL(NOTE_WORK, 24, 2),
                     CALL(SELECT_AND_DESCRIBE, 0x6F05, 20, 40), CALL(NOTE_WORK, 22, 4),
                     CALL(UPDATE_BINARY, 0, 0, 4), CALL(READ_BINARY, 2, 10, 2),
                     CALL(NOTE_WORK, 10, 2), CALL(READ_BINARY, 3, 0, 2),
                     CALL(READ_BINARY, -1, 0, 1), CALL(READ_BINARY, 0, 299, 2), CALL0(INVALIDATE),
                     CALL(READ_BINARY, 0, 0, 1), CALL0(REHABILITATE), CALL(READ_BINARY, 0, 0, 1)));
    ASSERT_HEX(record, "EE01 EE04 0006 7F20 000F 00046F05 000C 4344 EE07 EE07 EEEE EE06 0001");
    bench_close(bench);
}

TEST(an_applet_works_on_parts_of_records)
{
    struct bench *bench = bench_with_caller();
    const struct span record = caller_run_selected(
        bench, CALLS(CALL(SELECT, 0x7F10), CALL(SELECT, 0x6F3A), CALL(UPDATE_RECORD, 3, 4, 0, 0, 4),
                     CALL(SEEK, 0, 0, 2), CALL(READ_RECORD, 0, 4, 3, 20, 2), CALL(NOTE_WORK, 20, 2),
                     CALL(SEEK, 2, 0, 2), CALL(READ_RECORD, 5, 4, 0, 20, 1),
                     CALL(READ_RECORD, 1, 4, 17, 20, 2), CALL(READ_RECORD, 1, 5, 0, 20, 1),
                     CALL(READ_BINARY, 0, 0, 1), CALL(SELECT, 0x7F20), CALL(SELECT, 0x6F39),
                     CALL(INCREASE, 0, 20), CALL(INCREASE, 0, 20), CALL(NOTE_WORK, 20, 3)));
    ASSERT_HEX(record, "0003 0016 44FF EE0B EE09 EE08 EE0A EE02 0003 0003 828486");
    bench_close(bench);
}

TEST(each_trigger_starts_at_the_mf_and_leaves_the_terminal_its_file)
{
    struct bench *bench = bench_with_caller();
    caller_await(
        bench, 0xFF,
        CALLS(CALL(DESCRIBE_DIRECTORY, 0, 6), CALL(NOTE_WORK, 4, 2), CALL(SELECT, 0x7F10)));
    select_path(bench, "7F20 6FAE");
    bench_envelope(bench, "1100");
    bench_envelope(bench, "1100");
    ASSERT_HEX(bench_send(bench, "A0B0000001"), "03 9000");
    ASSERT_HEX(caller_record(bench), "0006 3F00 0006 3F00");
    bench_close(bench);
}
