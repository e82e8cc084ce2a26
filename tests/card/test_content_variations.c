/* The variations in what the card holds, and in how it judges INSTALL. */
#include <string.h>

#include "lib/codec/status_word.h"
#include "lib/codec/toolkit.h"
#include "tests/card/bench.h"

#define FIRST "F053494D500100000000000053500101"
#define SECOND "F053494D500100000000000053500202"
#define THIRD "F053494D500100000000000053500303"
#define SMALLEST_CA "01FF 01 00 00 00"

/* For C9 of the probe. */
#define ADD_AN_ENTRY "A500 050801010141"

static struct bench *open_with_probe(const char *variations)
{
    struct bench *bench = bench_open_with(variations);
    bench_drain(bench);
    bench_load(bench, PROBE_PACKAGE_HEX, source_path("fixtures/applets/probe.cap"));
    return bench;
}

static struct span install(struct bench *bench, const char *instance, const char *toolkit,
                           const char *orders)
{
    const struct span reply =
        bench_install(bench, (struct bench_install){PROBE_PACKAGE_HEX, PROBE_CLASS_HEX, instance,
                                                    toolkit, orders});
    bench_drain(bench);
    return reply;
}

/* The item identifiers of the SET UP MENU that a new session starts with. */
static struct span shown_identifiers(struct bench *bench)
{
    bench_session(bench);
    const struct span fetched = bench_fetch(bench);
    struct proactive_command command;
    struct menu menu;
    REQUIRE(proactive_parse(fetched, &command) && menu_parse(command.objects, &menu));
    uint8_t *identifiers = arena_alloc(&bench->arena, menu.count, 1);
    for (size_t i = 0; i < menu.count; i++) {
        identifiers[i] = menu.items[i].identifier;
    }
    bench_respond(bench, fetched, "830100");
    bench_drain(bench);
    return span_of(identifiers, menu.count);
}

TEST(words_that_no_specification_names_change_and_the_named_ones_stay)
{
    struct bench *bench = open_with_probe("other-error-words");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 00 08 01 0080", NULL), "016985");
    ASSERT_HEX(install(bench, FIRST, SMALLEST_CA "01", NULL), "016985");
    ASSERT_HEX(install(bench, "F053", SMALLEST_CA, NULL), "016700");
    ASSERT_HEX(install(bench, PROBE_PACKAGE_HEX, SMALLEST_CA, NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 09 00 00", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, SMALLEST_CA "08 00", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, "0103 01 00 00 00", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, NULL, NULL), "016A80");
    bench_close(bench);
}

TEST(reserved_timers_and_channels_cannot_add_up_past_their_pools)
{
    struct bench *bench = open_with_probe("timers-reserved");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 05 00 00", NULL), "019000");
    ASSERT_HEX(install(bench, SECOND, "01FF 01 04 00 00", NULL), "016A80");
    ASSERT_HEX(install(bench, SECOND, "01FF 01 03 00 00", NULL), "019000");
    bench_close(bench);

    bench = open_with_probe("channels-reserved");
    ASSERT_HEX(install(bench, FIRST, SMALLEST_CA "05 00", NULL), "019000");
    ASSERT_HEX(install(bench, SECOND, SMALLEST_CA "03 00", NULL), "016A80");
    ASSERT_HEX(install(bench, SECOND, SMALLEST_CA "02 00", NULL), "019000");
    ASSERT_HEX(install(bench, THIRD, SMALLEST_CA, NULL), "019000");
    bench_close(bench);
}

TEST(a_hidden_entry_keeps_its_position_or_yields_it)
{
    static const char *const rows[][2] = {{"", "03 02"}, {"hidden-entries-yield", "02 03"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = open_with_probe(rows[i][0]);
        install(bench, FIRST, "01FF 01 00 08 01 0001", ADD_AN_ENTRY "030A0101");
        install(bench, SECOND, "01FF 01 00 08 01 0002", ADD_AN_ENTRY);
        install(bench, THIRD, "01FF 01 00 08 01 0203", ADD_AN_ENTRY);
        ASSERT_HEX(shown_identifiers(bench), rows[i][1]);
        bench_close(bench);
    }
}

TEST(register_without_arguments_may_need_the_class_aid)
{
    struct bench *bench = open_with_probe("default-needs-class-aid");
    ASSERT_HEX(install(bench, FIRST, SMALLEST_CA, "A501"), "016A80");
    ASSERT_HEX(install(bench, PROBE_CLASS_HEX, SMALLEST_CA, "A501"), "019000");
    bench_close(bench);
}

TEST(an_applet_that_passes_another_aid_may_get_the_one_of_install)
{
    struct bench *bench = open_with_probe("other-aid-overruled");
    ASSERT_HEX(install(bench, FIRST, SMALLEST_CA, "A502"), "019000");
    ASSERT_HEX(bench_script(bench, "80F24000024F00 00C0000000"), "029000 10" FIRST "07 00");
    bench_close(bench);
}

TEST(selecting_a_file_may_need_access)
{
    /* The applet is to read EF ICCID; the log names the file that it had reached. */
    static const char *const rows[][2] = {{"", "file 2FE2: AC_NOT_FULFILLED"},
                                          {"select-needs-access", "file 3F00: AC_NOT_FULFILLED"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct bench *bench = open_with_probe(rows[i][0]);
        install(bench, FIRST, SMALLEST_CA, "A500 061101 022FE2 01");
        ASSERT_CONTAINS(bench_log(bench), rows[i][1]);
        bench_close(bench);
    }
}

static struct span announce_huge_package(struct bench *bench)
{
    return bench_script(bench,
                        "80E6020015 06" SPARE_PACKAGE_HEX "00 00 0A EF08 C602FFFF C702FFFF 00");
}

TEST(too_little_memory_may_be_noticed_at_the_last_load)
{
    struct bench *bench = bench_open_with("load-memory-late");
    const struct span file = bench_load_file(bench, source_path("fixtures/applets/spare.cap"));
    ASSERT_HEX(announce_huge_package(bench), "019000");
    ASSERT_HEX(bench_script(bench, "80E80000 %s",
                            bench_lv(bench, "%s", bench_hex(bench, span_first(file, 150)))),
               "019000");
    ASSERT_HEX(bench_script(bench, "80E88001 %s",
                            bench_lv(bench, "%s", bench_hex(bench, span_from(file, 150)))),
               "016581");
    ASSERT_HEX(bench_script(bench, "80F22000024F00"), "016A88");
    bench_close(bench);
}

TEST(the_data_figures_of_a_load_may_be_ignored)
{
    static const char *const huge_data =
        "80E6020019 06" SPARE_PACKAGE_HEX "00 00 0E EF0C C6020100 C802FFFF C702FFFF 00";
    struct bench *strict = bench_open();
    struct bench *lenient = bench_open_with("load-data-ignored");
    ASSERT_HEX(bench_script(strict, "%s", huge_data), "016581");
    ASSERT_HEX(bench_script(lenient, "%s", huge_data), "019000");
    ASSERT_HEX(announce_huge_package(lenient), "016581");
    bench_close(strict);
    bench_close(lenient);
}

TEST(get_data_may_know_neither_object)
{
    struct bench *bench = open_with_probe("no-get-data");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 00 08 01 0001", NULL), "019000");
    ASSERT_HEX(bench_script(bench, "80CAFF2000"), "016A88");
    ASSERT_HEX(bench_script(bench, "80CAFF1F12 4F10" FIRST), "016A88");
    bench_close(bench);
}

TEST(a_large_card_has_more_free_than_two_bytes_can_say)
{
    struct bench *bench = open_with_probe("much-memory");
    ASSERT_HEX(bench_script(bench, "80CAFF2000"), "019000 FFFF 00");
    ASSERT_HEX(announce_huge_package(bench), "019000");
    bench_close(bench);
}

TEST(resident_applets_hold_entries_identifiers_tars_and_timers)
{
    struct bench *bench = open_with_probe("resident-applets");
    ASSERT_HEX(shown_identifiers(bench), "01 7E 80 83");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 00 08 01 0002", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 00 08 01 0004", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 00 08 01 0005", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, SMALLEST_CA "00 00 03525301", NULL), "016A80");
    ASSERT_HEX(install(bench, FIRST, "01FF 01 08 08 02 0000 0000", "A500 050802010141 020D06"),
               "019000");
    ASSERT_HEX(shown_identifiers(bench), "01 7E 80 83 81 84");
    CU_ASSERT_PTR_NULL(strstr(bench_log(bench), "no timer is free"));
    install(bench, SECOND, "01FF 01 01 00 00", "A500 020D01");
    ASSERT_CONTAINS(bench_log(bench), "no timer is free");
    bench_close(bench);
}

TEST(no_defect_keeps_the_residents_off_the_card)
{
    struct bench *bench = bench_open_with("resident-applets one-instance-per-class chosen-from-81");
    ASSERT_HEX(shown_identifiers(bench), "01 7E 80 83");
    bench_close(bench);
}

TEST(a_variation_with_applets_needs_a_sound_load_file)
{
    struct bench *bench = bench_open();
    struct card_config config = {.traits = &bench->traits};
    struct error error;
    quirk_set_add(&config.quirks, bench_quirk_index("chatty-applet"));
    REQUIRE(card_create(&config, &error) == NULL);
    ASSERT_CONTAINS(error.message, "chatty-applet needs the load file of resident.cap");
    config.resident = hex("0102");
    REQUIRE(card_create(&config, &error) == NULL);
    ASSERT_CONTAINS(error.message, "instruction E8 got 6A80");
    bench_close(bench);
}

/* Fetches one command, answers it with the general result, and gives its type. */
static uint8_t serve(struct bench *bench, const char *result)
{
    const struct span fetched = bench_fetch(bench);
    struct proactive_command command;
    REQUIRE(proactive_parse(fetched, &command));
    bench_respond(bench, fetched, result);
    return command.type;
}

static void assert_chatter(struct bench *bench)
{
    ASSERT_NUMBER(serve(bench, "830100"), PROACTIVE_DISPLAY_TEXT);
    ASSERT_NUMBER(serve(bench, "830130"), 0x26); /* PROVIDE LOCAL INFORMATION */
    ASSERT_NUMBER(serve(bench, "830100"), PROACTIVE_SEND_SHORT_MESSAGE);
    bench_drain(bench);
}

TEST(the_chatty_applet_speaks_on_profile_status_events_and_unknown_envelopes)
{
    struct bench *bench = bench_open_with("chatty-applet");
    assert_chatter(bench);
    bench_send(bench, "A0F2000016");
    assert_chatter(bench);
    bench_envelope(bench, "D607 990104 82028281");
    assert_chatter(bench);
    bench_envelope(bench, "5504 82028281");
    assert_chatter(bench);
    bench_close(bench);
}

TEST(the_endless_applet_stops_only_when_the_terminal_declines)
{
    struct bench *bench = bench_open_with("endless-applet");
    for (int i = 0; i < 300; i++) {
        ASSERT_NUMBER(serve(bench, "830100"), PROACTIVE_DISPLAY_TEXT);
    }
    ASSERT_NUMBER(serve(bench, "830110"), PROACTIVE_DISPLAY_TEXT);
    ASSERT_NUMBER(serve(bench, "830100"), PROACTIVE_SET_UP_EVENT_LIST);
    ASSERT_NUMBER(bench->sw, SW_OK);
    bench_close(bench);
}
