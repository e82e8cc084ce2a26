#include "lib/base/macros.h"
#include "lib/codec/aid.h"
#include "tests/support/harness.h"

static struct aid aid_of(const char *digits)
{
    struct aid aid;
    REQUIRE(aid_from(hex(digits), &aid));
    return aid;
}

TEST(an_aid_has_5_to_16_bytes)
{
    const struct span bytes = hex("A0000000090005FFFFFFFF8950010102 03");
    for (size_t length = 0; length <= bytes.length; length++) {
        struct aid aid;
        const bool taken = aid_from(span_first(bytes, length), &aid);
        ASSERT_NUMBER(taken, length >= 5 && length <= 16);
        if (taken) {
            ASSERT_BYTES(aid_span(&aid), span_first(bytes, length));
        }
    }
}

TEST(an_aid_does_not_equal_its_prefix_but_shares_its_rid)
{
    const struct aid rid = aid_of("A000000009");
    const struct aid longer = aid_of("A00000000900");
    const struct aid same = aid_of("A00000000900");
    const struct aid other = aid_of("A00000000800");
    CU_ASSERT(aid_equal(&longer, &same));
    CU_ASSERT_FALSE(aid_equal(&rid, &longer));
    CU_ASSERT_FALSE(aid_equal(&longer, &other));
    CU_ASSERT(aid_same_rid(&rid, &longer));
    CU_ASSERT_FALSE(aid_same_rid(&longer, &other));
}

TEST(the_tar_is_bytes_13_to_15_of_an_aid)
{
    const struct aid aids[] = {aid_of("A0000000090005FFFFFFFF89 B00010 02"),
                               aid_of("A0000000090005FFFFFFFF89 B00010")};
    uint32_t tar = 0;
    for (size_t i = 0; i < COUNT_OF(aids); i++) {
        CU_ASSERT(aid_tar(&aids[i], &tar));
        ASSERT_NUMBER(tar, 0xB00010);
    }
    const struct aid short_aid = aid_of("A0000000090005FFFFFFFF89 B000");
    CU_ASSERT_FALSE(aid_tar(&short_aid, &tar));
}
