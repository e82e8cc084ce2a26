/* No input may crash the card, make it leak, or leave it unable to go on. */
#include "lib/codec/apdu.h"
#include "tests/card/caller.h"
#include "tests/codec/damage.h"

#define INSTANCE_AID "F053494D500100000000000053500101"

/* xorshift32, so that every run sees the same bytes. */
static uint8_t next_byte(uint32_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return (uint8_t)(*state >> 8);
}

static bool gets_a_status_word(struct span command, void *context)
{
    struct bench *bench = context;
    uint8_t storage[2 * APDU_RESPONSE_MAX];
    struct builder answer = BUILDER_OF_ARRAY(storage);
    card_process(bench->card, command, &answer);
    text_clear(&bench->log);
    if (answer.length < 2 || answer.length > APDU_RESPONSE_MAX) {
        return false;
    }
    const unsigned group = storage[answer.length - 2] >> 4;
    return group == 6 || group == 9;
}

static void assert_still_works(struct bench *bench)
{
    bench_session(bench);
    bench_drain(bench);
    ASSERT_HEX(bench_script(bench, "80CAFF2100"), "016A88");
}

static void send_random_commands(struct bench *bench)
{
    static const uint8_t instructions[] = {0x10, 0x12, 0x14, 0xA4, 0xB0, 0xB2, 0xC0, 0xC2,
                                           0xD6, 0xDC, 0xF2, 0xA2, 0x32, 0x04, 0x44};
    static const char *const paths[] = {"7F20 6F39", "7F10 6F3A", "7F20 6F05"};
    const uint8_t file_class = bench->traits.cla == CLA_SIM ? CLA_SIM : CLA_ISO;
    uint32_t state = 1;
    for (unsigned round = 0; round < 20000; round++) {
        if (round % 100 == 0) {
            bench_session(bench);
            for (struct span ids = hex(paths[round % 3]); ids.length > 0; ids = span_from(ids, 2)) {
                bench_send(bench, "%02XA4000002%s", file_class,
                           bench_hex(bench, span_first(ids, 2)));
            }
        }
        uint8_t storage[APDU_COMMAND_MAX];
        struct builder command = BUILDER_OF_ARRAY(storage);
        const uint8_t shape = next_byte(&state);
        builder_u8(&command, shape & 1 ? bench->traits.cla : file_class);
        builder_u8(&command, instructions[next_byte(&state) % sizeof instructions]);
        builder_u8(&command, shape & 2 ? 0 : next_byte(&state) % 6);
        builder_u8(&command, shape & 4 ? 0 : next_byte(&state) % 6);
        const uint8_t length = shape & 8 ? next_byte(&state) : next_byte(&state) % 20;
        builder_u8(&command, length);
        for (unsigned i = 0; (shape & 16) != 0 && i < length; i++) {
            builder_u8(&command, next_byte(&state));
        }
        REQUIRE(gets_a_status_word(builder_span(&command), bench));
    }
}

TEST(random_commands_always_get_a_status_word)
{
    static const uint8_t classes[] = {CLA_SIM, CLA_PROPRIETARY};
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        struct bench *bench = bench_prepare();
        bench->traits.cla = classes[i];
        bench_start(bench);
        send_random_commands(bench);
        assert_still_works(bench);
        bench_close(bench);
    }
}

/* A receipt by SMS would leave the toolkit busy, and later envelopes unread. */
static bool gets_a_status_word_after_reset(struct span command, void *context)
{
    card_reset(((struct bench *)context)->card);
    return gets_a_status_word(command, context);
}

TEST(damaged_envelopes_always_get_a_status_word)
{
    static const char *const commands[] = {
        "A0C200002A D128 82028381 8B22 44 0080 7FF6 00000000000000 15"
        "027000 0010 0D 0001 0000 CA0001 0000000000 00 AABB",
        "A0C2000029 D127 82028381 8B21 44 0080 7FF6 00000000000000 14"
        "07 0003090201 7000 001B15120915150000000000",
        "A0C200000D D60B 990109 82028281 B8028100",
    };
    struct bench *bench = bench_with_caller();
    caller_run_selected(bench, CALLS(CALL(SET_EVENT, 4), CALL(SET_EVENT, -1)));
    caller_await(bench, 2,
                 CALLS(CALL0(GET_SECURED_OFFSET), CALL(CHOOSE, ENVELOPE_RESPONSE),
                       CALL(APPEND_ARRAY, 0, 4), CALL(POST, 0x9F)));
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        CU_ASSERT(holds_for_damage(hex(commands[i]), gets_a_status_word_after_reset, bench));
    }
    assert_still_works(bench);
    bench_close(bench);
}

struct install_trial {
    struct bench *bench;
    struct span resources; /* with the probe loaded and no instance */
    size_t accepted;
};

static bool leaves_nothing_behind(struct span script, void *context)
{
    struct install_trial *trial = context;
    struct bench *bench = trial->bench;
    bench_script_bytes(bench, script);
    bench_drain(bench);
    const struct span listed = bench_script(bench, "80F24000024F00 00C0000000");
    if (listed.length > 3) {
        struct reader entry = reader_of(span_from(listed, 3));
        const char *aid = bench_lv(bench, "%s", bench_hex(bench, reader_lv(&entry)));
        bench_script(bench, "80E40000 %s", bench_lv(bench, "4F%s", aid));
        trial->accepted++;
    }
    return span_equal(bench_script(bench, "80CAFF2000"), trial->resources);
}

TEST(a_damaged_install_is_refused_or_can_be_deleted_without_a_trace)
{
    struct bench *bench = bench_open();
    bench_load(bench, PROBE_PACKAGE_HEX, source_path("fixtures/applets/probe.cap"));
    struct install_trial trial = {bench, bench_script(bench, "80CAFF2000"), 0};
    const struct span sound = hex(bench_install_command(
        bench, (struct bench_install){PROBE_PACKAGE_HEX, PROBE_CLASS_HEX, INSTANCE_AID,
                                      "050100000003 01 02 08 02 0001 0100 01 020102 03535001",
                                      "A500 050802010141 020D02 0406010100"}));
    CU_ASSERT(holds_for_bit_flips(sound, leaves_nothing_behind, &trial));
    CU_ASSERT(holds_for_truncations(sound, leaves_nothing_behind, &trial));
    CU_ASSERT(trial.accepted > 0);
    bench_close(bench);
}
