#include "lib/base/macros.h"
#include "lib/codec/atr.h"
#include "tests/codec/damage.h"
#include "tests/support/harness.h"

/* Each ends at its historical bytes, without the TCK that some would have. */
static const struct {
    const char *bytes;
    enum protocol protocol;
} atrs[] = {
    {"3B 00", PROTOCOL_T0},
    {"3F 02 1450", PROTOCOL_T0},
    {"3B 71 96 01 01 AA", PROTOCOL_T0},
    {"3B 80 80 01", PROTOCOL_T0},
    {"3B 92 96 80 1F C7 8031", PROTOCOL_T0},
    {"3B 80 01", PROTOCOL_T1},
    {"3B F2 13 00 00 81 31 FE 45 4A43", PROTOCOL_T1},
};

TEST(the_protocol_is_that_of_td1_or_t0_without_one)
{
    for (size_t i = 0; i < COUNT_OF(atrs); i++) {
        enum protocol protocol = atrs[i].protocol == PROTOCOL_T0 ? PROTOCOL_T1 : PROTOCOL_T0;
        CU_ASSERT(atr_protocol(hex(atrs[i].bytes), &protocol));
        ASSERT_NUMBER(protocol, atrs[i].protocol);
    }
}

TEST(an_atr_needs_a_convention_a_known_protocol_and_at_most_33_bytes)
{
    enum protocol protocol;
    CU_ASSERT_FALSE(atr_protocol(hex("3A 00"), &protocol));
    CU_ASSERT_FALSE(atr_protocol(hex("3B 80 0E 8E"), &protocol));
    const uint8_t padded[ATR_SIZE_MAX + 1] = {0x3B};
    CU_ASSERT(atr_protocol(span_of(padded, ATR_SIZE_MAX), &protocol));
    CU_ASSERT_FALSE(atr_protocol(SPAN_OF_ARRAY(padded), &protocol));
}

static bool is_refused(struct span damaged, void *unused)
{
    (void)unused;
    enum protocol protocol;
    return !atr_protocol(damaged, &protocol);
}

static bool is_refused_or_known(struct span damaged, void *unused)
{
    (void)unused;
    enum protocol protocol;
    return !atr_protocol(damaged, &protocol) || protocol == PROTOCOL_T0 || protocol == PROTOCOL_T1;
}

TEST(a_cut_atr_is_refused_and_a_changed_one_gives_no_third_protocol)
{
    for (size_t i = 0; i < COUNT_OF(atrs); i++) {
        CU_ASSERT(holds_for_truncations(hex(atrs[i].bytes), is_refused, NULL));
        CU_ASSERT(holds_for_byte_changes(hex(atrs[i].bytes), is_refused_or_known, NULL));
    }
}
