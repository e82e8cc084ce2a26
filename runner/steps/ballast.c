/* Has a probe hold memory until less than a given amount is free. */
#include "lib/terminal/content.h"
#include "runner/steps/ask.h"
#include "runner/steps/steps.h"
#include "runner/yaml/value.h"

enum {
    ARRAY_SIZE_MAX = 0x7FFF,
    SMALL_ARRAY_SIZE = 4096,
    ROUNDS_MAX = 1024,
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

/* What GET DATA says. A card with more than a short can hold gives 7FFF or FFFF. */
struct supply {
    bool told;
    bool exact;
    uint16_t size;
};

static struct supply ask_supply(struct trial *trial, const struct ballast *ballast)
{
    struct supply supply = {0};
    if (ballast->operation == PROBE_HOLD_PERSISTENT) {
        trial_link(trial, content_free_memory(trial->terminal, &supply.told, &supply.size,
                                              &trial->reason));
    }
    supply.exact = supply.told && supply.size != INT16_MAX && supply.size != UINT16_MAX;
    return supply;
}

static void fill(struct trial *trial, const struct ballast *ballast)
{
    int size_max = ARRAY_SIZE_MAX;
    for (unsigned round = 0; round < ROUNDS_MAX && size_max > 0; round++) {
        const struct supply supply = ask_supply(trial, ballast);
        if ((supply.exact && supply.size < ballast->below) || !trial_acts(trial) ||
            !is_permitted(trial, ballast)) {
            return;
        }
        /* Aim well below the limit, but leave most of it. */
        const int excess = supply.exact ? supply.size - ballast->below / 4 * 3 : size_max;
        const int size = excess < size_max ? excess : size_max;
        if (hold(trial, ballast, (uint16_t)size)) {
            continue;
        }
        /* A large array may be refused for its size alone, and any takes more than its size. */
        if (!supply.told && size <= SMALL_ARRAY_SIZE && size <= ballast->below / 2) {
            return;
        }
        size_max = size / 2;
    }
    trial_end(trial, VERDICT_INCONCLUSIVE,
              "the probe cannot take the memory that seems to be free");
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
