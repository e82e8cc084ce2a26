/* HelloSTK2, a published applet that was built without any knowledge of this card. */
#include "tests/card/bench.h"

TEST(hellostk2_loads_installs_shows_its_entry_and_displays_its_text)
{
    const char *path = outside_path("HELLOSTK2_CAP");
    if (path == NULL) {
        return;
    }
    struct bench *bench = bench_open();
    bench_load(bench, "D07002CA44", path);
    /* This INSTALL was published as accepted by a physical card. */
    ASSERT_HEX(bench_script(bench, "80E60C0036 05D07002CA44 08D07002CA44900101 08D07002CA44900101"
                                   "0100 1A EF16 C80200FF C70200FF CA0C01FF01000F02000000000000"
                                   "C900 00"),
               "019000");
    ASSERT_BYTES(bench_drain(bench),
                 hex(arena_format(&bench->arena, "D023 8103012500 82028182 8508%s 8F0B80%s 180124",
                                  bench_hex(bench, span_of_string("simproof")),
                                  bench_hex(bench, span_of_string("Hello, STK")))));
    bench_envelope(bench, "D307 82020181 900180");
    ASSERT_BYTES(bench_drain(bench),
                 hex(arena_format(&bench->arena, "D024 8103012100 82028102 8D1904%s",
                                  bench_hex(bench, span_of_string("Welcome to ToorCamp 2012")))));
    ASSERT_NUMBER(bench->sw, 0x9000);
    CU_ASSERT_STRING_EQUAL(bench_log(bench), "");
    bench_close(bench);
}
