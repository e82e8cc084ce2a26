/* What the interpreter's tests share: a machine, the test applets and their transcripts. */
#ifndef SIMPROOF_TESTS_VM_BENCH_H
#define SIMPROOF_TESTS_VM_BENCH_H

#include "lib/base/arena.h"
#include "lib/card/vm/vm.h"

enum {
    BENCH_PERSISTENT = 60000,
    BENCH_VOLATILE = 2000,
    LINE_WORDS_MAX = 12,
    TRANSCRIPT_COUNT = 6,
};

extern const char *const transcript_names[TRANSCRIPT_COUNT];

struct transcript_line {
    unsigned number;
    const char *words[LINE_WORDS_MAX]; /* before the "=" */
    size_t word_count;
    struct span operands[3]; /* the words after the first as bytes; for a load, the load file */
    struct span recorded;
    struct span deviation; /* after a "!": what we answer instead, on purpose */
};

struct transcript {
    struct transcript_line *lines;
    size_t count;
};

/* Knows sim.toolkit and sim.access no more than cref does. A budget of 0 is the default. */
struct vm *bench_machine(uint32_t step_budget);

/* The file as a string. */
char *bench_read(struct arena *arena, const char *path, size_t *length);

/* Of tests/vm/applets/NAME.cap. */
struct span bench_load_file(struct arena *arena, const char *name);

/* A copy in which the one occurrence of "FROM:TO" is replaced. */
struct span bench_patch(struct arena *arena, struct span file, const char *patch);

struct transcript transcript_read(struct arena *arena, const char *name);

/* Appends the response; for a line of card management, 9000 or 6F00. */
void transcript_play(struct vm *vm, const struct transcript_line *line, struct builder *answer);

#endif
