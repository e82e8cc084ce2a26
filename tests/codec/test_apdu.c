#include "lib/base/macros.h"
#include "lib/codec/apdu.h"
#include "lib/codec/status_word.h"
#include "tests/codec/damage.h"
#include "tests/support/harness.h"

static const struct {
    const char *bytes;
    const char *with_p3;
    const char *data;
    uint16_t le;
} commands[] = {
    {"80E60C01", "80E60C01 00", "", 0},
    {"80E60C01 10", "80E60C01 10", "", 16},
    {"80E60C01 00", "80E60C01 00", "", 256},
    {"80E60C01 02 3F00", "80E60C01 02 3F00", "3F00", 0},
    {"80E60C01 02 3F00 FF", "80E60C01 02 3F00", "3F00", 255},
    {"80E60C01 01 3F 00", "80E60C01 01 3F", "3F", 256},
};

TEST(the_four_cases_of_apdu_are_read_and_written)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        struct apdu apdu;
        CU_ASSERT(apdu_parse(hex(commands[i].bytes), &apdu));
        ASSERT_HEX(SPAN_OF_BYTES(apdu.cla, apdu.ins, apdu.p1, apdu.p2), "80E60C01");
        ASSERT_HEX(apdu.data, commands[i].data);
        ASSERT_NUMBER(apdu.le, commands[i].le);

        uint8_t storage[APDU_COMMAND_MAX];
        struct builder out = BUILDER_OF_ARRAY(storage);
        apdu_build(&out, &apdu);
        ASSERT_HEX(builder_span(&out), commands[i].bytes);
        builder_clear(&out);
        apdu_build_with_p3(&out, &apdu);
        ASSERT_HEX(builder_span(&out), commands[i].with_p3);
    }
}

TEST(an_apdu_with_a_false_or_extended_length_is_refused)
{
    const char *const refused[] = {"00A400",         "00A40000 02 3F",  "00A40000 01 3F 00 00",
                                   "00B00000 00 00", "00B00000 000100", "00A40000 000001 3F"};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        struct apdu apdu;
        CU_ASSERT_FALSE(apdu_parse(hex(refused[i]), &apdu));
    }
}

TEST(an_apdu_beyond_the_short_form_fails_the_builder)
{
    const uint8_t data[APDU_DATA_MAX + 1] = {0};
    uint8_t storage[2 * APDU_COMMAND_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    apdu_build(&out, &(struct apdu){.data = span_of(data, APDU_DATA_MAX), .le = 256});
    CU_ASSERT_FALSE(out.failed);
    ASSERT_NUMBER(out.length, APDU_COMMAND_MAX);

    const struct apdu too_long[] = {{.data = SPAN_OF_ARRAY(data)}, {.le = 257}};
    for (size_t i = 0; i < COUNT_OF(too_long); i++) {
        builder_clear(&out);
        apdu_build(&out, &too_long[i]);
        CU_ASSERT(out.failed);
        builder_clear(&out);
        apdu_build_with_p3(&out, &too_long[i]);
        CU_ASSERT(out.failed);
    }
}

#define SCRIPT                                                                               \
    "80F24000 02 4F00  00C00000 00  80CAFF20 03  80CAFF1F 02 4F00  A0B00000 09  A0B20104 05" \
    "A0040000 00"

TEST(p3_in_a_script_is_le_only_for_commands_that_just_return_data)
{
    const struct {
        const char *data;
        uint16_t le;
    } expected[] = {{"4F00", 0}, {"", 256}, {"", 3}, {"4F00", 0}, {"", 9}, {"", 5}, {"", 0}};
    struct reader script = reader_of(hex(SCRIPT));
    struct apdu apdu;
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        CU_ASSERT(apdu_read_scripted(&script, &apdu));
        ASSERT_HEX(apdu.data, expected[i].data);
        ASSERT_NUMBER(apdu.le, expected[i].le);
    }
    CU_ASSERT(reader_done(&script));
    CU_ASSERT_FALSE(apdu_read_scripted(&script, &apdu));
}

TEST(a_script_reply_is_a_count_a_status_word_and_data)
{
    struct script_reply reply;
    CU_ASSERT_FALSE(script_reply_parse(hex("01 6A"), &reply));
    CU_ASSERT(script_reply_parse(hex("02 9000 AABB"), &reply));
    ASSERT_NUMBER(reply.executed, 2);
    ASSERT_NUMBER(reply.sw, 0x9000);
    ASSERT_HEX(reply.data, "AABB");

    uint8_t storage[8];
    struct builder out = BUILDER_OF_ARRAY(storage);
    script_reply_build(&out, &reply);
    ASSERT_HEX(builder_span(&out), "02 9000 AABB");
}

TEST(a_status_word_is_a_success_an_error_or_neither)
{
    const uint16_t successes[] = {0x9000, 0x9100, 0x91FF, 0x6101, 0x9F16};
    const uint16_t errors[] = {0x6400, 0x6581, 0x6A80, 0x6FFF, 0x9240, 0x9404, 0x9804};
    const uint16_t neither[] = {0x0000, 0x6200, 0x6310, 0x63FF, 0x7000, 0x9001, 0x9201, 0x9300};
    for (size_t i = 0; i < COUNT_OF(successes); i++) {
        CU_ASSERT(sw_is_success(successes[i]) && !sw_is_error(successes[i]));
    }
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        CU_ASSERT(sw_is_error(errors[i]) && !sw_is_success(errors[i]));
    }
    for (size_t i = 0; i < COUNT_OF(neither); i++) {
        CU_ASSERT(!sw_is_error(neither[i]) && !sw_is_success(neither[i]));
    }
    ASSERT_NUMBER(sw_of(sw2_of(0x6A80), sw1_of(0x6A80)), 0x806A);
}

static bool apdu_is_refused_or_rebuilt(struct span damaged, void *unused)
{
    (void)unused;
    struct apdu apdu;
    if (!apdu_parse(damaged, &apdu)) {
        return true;
    }
    uint8_t storage[APDU_COMMAND_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    apdu_build(&out, &apdu);
    return span_equal(builder_span(&out), damaged);
}

static bool script_is_rebuilt_as_far_as_read(struct span damaged, void *unused)
{
    (void)unused;
    uint8_t storage[APDU_COMMAND_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    struct reader script = reader_of(damaged);
    struct apdu apdu;
    while (reader_has_more(&script) && apdu_read_scripted(&script, &apdu)) {
        apdu_build_with_p3(&out, &apdu);
    }
    return span_starts_with(damaged, builder_span(&out)) &&
           script.failed == (out.length < damaged.length);
}

static bool reply_is_refused_or_rebuilt(struct span damaged, void *unused)
{
    (void)unused;
    struct script_reply reply;
    if (!script_reply_parse(damaged, &reply)) {
        return damaged.length < 3;
    }
    uint8_t storage[APDU_RESPONSE_MAX];
    struct builder out = BUILDER_OF_ARRAY(storage);
    script_reply_build(&out, &reply);
    return span_equal(builder_span(&out), damaged);
}

TEST(what_is_read_of_a_damaged_apdu_script_or_reply_writes_the_same_bytes)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        CU_ASSERT(holds_for_damage(hex(commands[i].bytes), apdu_is_refused_or_rebuilt, NULL));
    }
    CU_ASSERT(holds_for_damage(hex(SCRIPT), script_is_rebuilt_as_far_as_read, NULL));
    CU_ASSERT(holds_for_damage(hex("02 9000 AABB"), reply_is_refused_or_rebuilt, NULL));
}
