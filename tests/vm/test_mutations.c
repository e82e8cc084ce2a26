/* Damaged CAP files are loaded and run. None may crash or hang the process, or lose memory. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"
#include "tests/support/harness.h"
#include "tests/vm/bench.h"

enum {
    DEFAULT_MUTANTS = 1000, /* for each transcript; SIMPROOF_MUTANTS asks for more */
    CHANGES_MAX = 3,
    SAMPLED_SENDS = 24,
    STEP_BUDGET = 5000,
};

struct tally {
    size_t refused;
    size_t failed_later; /* loaded, and then answered 6F00 where the original does not */
};

/* Marsaglia's xorshift, so that every platform makes the same mutants. */
static size_t random_below(uint32_t *state, size_t limit)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return limit > 0 ? *state % limit : 0;
}

static void mutate(uint32_t *random, uint8_t *file, size_t length)
{
    static const uint8_t edges[] = {0x00, 0x01, 0x7F, 0x80, 0xFF};
    for (size_t left = 1 + random_below(random, CHANGES_MAX); left > 0; left--) {
        uint8_t *byte = &file[random_below(random, length)];
        switch (random_below(random, 4)) {
        case 0:
            *byte ^= (uint8_t)(1U << random_below(random, 8));
            break;
        case 1:
            *byte = edges[random_below(random, sizeof edges)];
            break;
        case 2:
            *byte = file[random_below(random, length)];
            break;
        default:
            *byte = (uint8_t)(*byte + random_below(random, 5) - 2);
        }
    }
}

static bool is(const struct transcript_line *line, const char *verb)
{
    return strcmp(line->words[0], verb) == 0;
}

/* A reference between packages that a mutant has made can keep them all. */
static void assert_memory_returns(struct vm *vm)
{
    for (size_t index = 0; vm_package_at(vm, index) != NULL;) {
        struct error error;
        bool deleted = vm_package_delete(vm, vm_package_at(vm, index), true, &error) == VM_OK;
        index = deleted ? 0 : index + 1;
    }
    if (vm_package_at(vm, 0) == NULL) {
        ASSERT_NUMBER(vm_memory_available(vm, VM_PERSISTENT), BENCH_PERSISTENT);
        ASSERT_NUMBER(vm_memory_available(vm, VM_VOLATILE), BENCH_VOLATILE);
    }
}

static void play_mutant(const struct transcript *transcript, uint32_t *random, struct tally *tally)
{
    size_t loads = 0;
    while (is(&transcript->lines[loads], "load")) {
        loads++;
    }
    size_t victim = random_below(random, loads);
    struct transcript_line mutant = transcript->lines[victim];
    uint8_t *file = memory_copy(mutant.operands[0].data, mutant.operands[0].length);
    mutate(random, file, mutant.operands[0].length);
    mutant.operands[0].data = file;

    struct vm *vm = bench_machine(STEP_BUDGET);
    bool broke = false;
    for (size_t i = 0; i < transcript->count; i++) {
        const struct transcript_line *line = i == victim ? &mutant : &transcript->lines[i];
        if (is(line, "send") && random_below(random, transcript->count) >= SAMPLED_SENDS) {
            continue;
        }
        uint8_t storage[VM_RESPONSE_MAX];
        struct builder answer = BUILDER_OF_ARRAY(storage);
        transcript_play(vm, line, &answer);
        REQUIRE(!answer.failed);
        bool failed = span_equal(builder_span(&answer), SPAN_OF_BYTES(0x6F, 0x00));
        if (i == victim && failed) {
            tally->refused++;
            break;
        }
        broke = broke ||
                (failed && is(line, "send") && !span_equal(line->recorded, builder_span(&answer)));
    }
    tally->failed_later += broke;
    assert_memory_returns(vm);
    vm_destroy(vm);
    free(file);
}

TEST(damaged_packages_are_refused_or_contained)
{
    const char *asked = getenv("SIMPROOF_MUTANTS");
    size_t mutants = asked != NULL ? strtoul(asked, NULL, 10) : DEFAULT_MUTANTS;
    for (size_t i = 0; i < TRANSCRIPT_COUNT; i++) {
        struct arena arena = {0};
        struct transcript transcript = transcript_read(&arena, transcript_names[i]);
        uint32_t random = (uint32_t)i + 1;
        struct tally tally = {0};
        for (size_t n = 0; n < mutants; n++) {
            play_mutant(&transcript, &random, &tally);
        }
        printf("# %s: %zu mutants, %zu refused at load, %zu failed later\n", transcript_names[i],
               mutants, tally.refused, tally.failed_later);
        CU_ASSERT(tally.refused > mutants / 20);
        CU_ASSERT(tally.failed_later > mutants / 50);
        arena_free(&arena);
    }
}
