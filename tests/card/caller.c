#include "tests/card/caller.h"

#include "lib/codec/apdu.h"

#define CALLER_PACKAGE "F053494D50C0"
#define CALLER_AID "F053494D50C0000000000000CA000101"

struct bench *bench_with_caller(void)
{
    struct bench *bench = bench_open();
    bench_load(bench, CALLER_PACKAGE, source_path("tests/card/caller.cap"));
    const struct bench_install install = {CALLER_PACKAGE, CALLER_AID, CALLER_AID,
                                          "0100 01 02 FF 02 0001 0002 01 00", NULL};
    REQUIRE(span_equal(bench_install(bench, install), hex("019000")));
    return bench;
}

static void select_caller(struct bench *bench)
{
    bench_command(bench, "00A40400", hex(CALLER_AID));
    REQUIRE(bench->sw == 0x9000);
}

static void store(struct bench *bench, const struct call *calls, size_t count)
{
    uint8_t storage[APDU_DATA_MAX];
    struct builder coded = BUILDER_OF_ARRAY(storage);
    for (size_t i = 0; i < count; i++) {
        builder_u8(&coded, (uint8_t)calls[i].number);
        for (size_t j = 0; j < COUNT_OF(calls[i].arguments); j++) {
            builder_u16(&coded, (uint16_t)calls[i].arguments[j]);
        }
    }
    REQUIRE(!coded.failed);
    bench_command(bench, "80010000", builder_span(&coded));
}

static struct span run(struct bench *bench, const struct call *calls, size_t count)
{
    store(bench, calls, count);
    return bench_command(bench, "80020000", hex("00"));
}

struct span caller_run_selected(struct bench *bench, const struct call *calls, size_t count)
{
    select_caller(bench);
    const struct span record = run(bench, calls, count);
    bench_session(bench);
    return record;
}

void caller_await(struct bench *bench, uint8_t event, const struct call *calls, size_t count)
{
    select_caller(bench);
    REQUIRE(run(bench, CALLS(CALL(SET_EVENT, event))).length == 0);
    store(bench, calls, count);
    bench_session(bench);
    bench_drain(bench);
}

struct span caller_record(struct bench *bench)
{
    select_caller(bench);
    const struct span record = bench_command(bench, "80030000", hex("00"));
    bench_session(bench);
    return record;
}
