/* Replays what cref, the Java Card reference implementation, answered to our test applets. */
#include <string.h>

#include "lib/card/vm/walk.h"
#include "tests/support/harness.h"
#include "tests/vm/bench.h"

/* The installer's status words are cref's own, so only its yes or no is compared. */
static struct span expected_answer(const struct transcript_line *line)
{
    if (line->deviation.length > 0) {
        CU_ASSERT_FALSE(span_equal(line->deviation, line->recorded));
        return line->deviation;
    }
    const char *verb = line->words[0];
    if (strcmp(verb, "send") == 0 || strcmp(verb, "select") == 0 || strcmp(verb, "reset") == 0) {
        return line->recorded;
    }
    REQUIRE(line->recorded.length >= 2);
    return hex(span_equal(span_from(line->recorded, line->recorded.length - 2), hex("9000"))
                   ? "9000"
                   : "6F00");
}

static void replay(const char *name)
{
    struct arena arena = {0};
    struct transcript transcript = transcript_read(&arena, name);
    struct vm *vm = bench_machine(0);
    REQUIRE(transcript.count > 0);
    for (size_t i = 0; i < transcript.count; i++) {
        const struct transcript_line *line = &transcript.lines[i];
        uint8_t storage[VM_RESPONSE_MAX];
        struct builder answer = BUILDER_OF_ARRAY(storage);
        transcript_play(vm, line, &answer);
        harness_assert_bytes(builder_span(&answer), expected_answer(line), line->words[0], name,
                             line->number);
    }
    vm_destroy(vm);
    arena_free(&arena);
}

TEST(arithmetic_and_the_stack_agree_with_cref)
{
    replay("numbers");
}

TEST(wide_instructions_agree_with_cref)
{
    replay("wide");
}

TEST(objects_and_exceptions_agree_with_cref)
{
    replay("objects");
}

TEST(the_firewall_and_deletion_agree_with_cref)
{
    replay("firewall");
}

TEST(transactions_transients_and_the_api_agree_with_cref)
{
    replay("services");
}

TEST(installation_selection_and_apdus_agree_with_cref)
{
    replay("lifecycle");
}

static void note_opcodes(const struct transcript *transcript, bool present[OPCODE_COUNT])
{
    struct vm *vm = bench_machine(0);
    for (size_t i = 0; i < transcript->count; i++) {
        struct vm_package *package;
        struct error error;
        if (strcmp(transcript->lines[i].words[0], "load") != 0 ||
            vm_load(vm, transcript->lines[i].operands[0], &package, &error) != VM_OK) {
            continue;
        }
        struct code_walk walk = code_walk_begin(package);
        code_walk_add_all(&walk);
        for (struct instruction_at at; code_walk_next(&walk, &at);) {
            present[at.bytes[0]] = true;
        }
        code_walk_end(&walk);
    }
    vm_destroy(vm);
}

TEST(the_applets_contain_every_instruction_that_needs_no_int)
{
    struct arena arena = {0};
    bool present[OPCODE_COUNT] = {false};
    for (size_t i = 0; i < TRANSCRIPT_COUNT; i++) {
        struct transcript transcript = transcript_read(&arena, transcript_names[i]);
        note_opcodes(&transcript, present);
    }
    for (size_t i = 0; i < OPCODE_COUNT; i++) {
        harness_assert_number(present[i], opcode_table[i].run != NULL, opcode_table[i].name,
                              __FILE__, __LINE__);
    }
    arena_free(&arena);
}
