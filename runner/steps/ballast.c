/* Has a probe hold memory until less than a given amount is free. */
#include "runner/steps/ask.h"
#include "runner/steps/steps.h"
#include "runner/yaml/value.h"

enum {
    ARRAY_SIZE_MAX = 0x7FFF,
    ROUNDS_MAX = 1024, /* 32 MiB */
};

struct ballast {
    const struct applet *applet;
    enum probe_operation operation;
    uint16_t below;
    bool optional;
};

/* Without permission the case ends, or goes on in the hope that the card has less anyway. */
static bool is_permitted(struct trial *trial, const struct ballast *ballast)
{
    struct error refusal;
    if (guard_permits(&trial->terminal->guard, HAZARD_BALLAST, &refusal)) {
        return true;
    }
    const char *doubt = arena_format(trial->reading.arena,
                                     "%u bytes may be free, and the probe may not fill them: %s",
                                     ballast->below, refusal.message);
    if (ballast->optional) {
        trial->doubt = doubt;
    } else {
        trial_end(trial, VERDICT_INCONCLUSIVE, "%s", doubt);
    }
    return false;
}

/* Whether the array was made; check trial_acts() too. */
static bool hold(struct trial *trial, const struct ballast *ballast, uint16_t size)
{
    const struct probe_request request = {ballast->operation, 1,
                                          SPAN_OF_BYTES((uint8_t)(size >> 8), (uint8_t)size)};
    struct probe_answer answer;
    return ask_probe(trial, ballast->applet, &request, &answer) &&
           answer.report.results[0].outcome == PROBE_RETURNED;
}

/* How much to take next; 0 once the card itself says that little enough is free. */
static uint16_t next_size(struct trial *trial, const struct ballast *ballast, uint16_t size_max)
{
    bool known = false;
    uint16_t free_size = 0;
    if (ballast->operation == PROBE_HOLD_PERSISTENT &&
        !trial_link(trial,
                    survey_free_memory(trial->terminal, &known, &free_size, &trial->reason))) {
        return 0;
    }
    if (known && free_size < ballast->below) {
        return 0;
    }
    /* FFFF stands for any larger figure too. Aim well below the limit, but leave most of it. */
    const int excess =
        known && free_size < UINT16_MAX ? free_size - ballast->below / 4 * 3 : size_max;
    return excess < size_max ? (uint16_t)excess : size_max;
}

static void fill(struct trial *trial, const struct ballast *ballast)
{
    uint16_t size_max = ARRAY_SIZE_MAX;
    for (unsigned round = 0; round < ROUNDS_MAX; round++) {
        const uint16_t size = next_size(trial, ballast, size_max);
        if (size == 0 || !trial_acts(trial) || !is_permitted(trial, ballast)) {
            return;
        }
        if (hold(trial, ballast, size)) {
            continue;
        }
        /* An array takes somewhat more than its size, so only a clearly smaller one proves it. */
        if (size <= ballast->below / 2) {
            return;
        }
        size_max = size / 2;
    }
    trial_end(trial, VERDICT_INCONCLUSIVE, "the card's memory does not fill up");
}

void step_ballast(struct trial *trial, struct step step, struct observation *seen)
{
    (void)seen;
    struct reading *reading = &trial->reading;
    const struct node *map = step.argument;
    read_map(reading, map, WORDS("applet", "memory", "below", "optional"));
    struct ballast ballast = {trial_applet(trial, read_required(reading, map, "applet")), 0, 0,
                              false};
    ballast.operation = read_choice(reading, read_required(reading, map, "memory"), "memory",
                                    WORDS("nonvolatile", "volatile")) == 0
                            ? PROBE_HOLD_PERSISTENT
                            : PROBE_HOLD_VOLATILE;
    ballast.below = (uint16_t)read_number(reading, read_required(reading, map, "below"),
                                          FROM_TO(64, UINT16_MAX), 0);
    ballast.optional = read_flag(reading, node_get(map, "optional"), false);
    if (trial_acts(trial)) {
        fill(trial, &ballast);
    }
}
