/* What a case needs of the state in which it finds the card. */
#include <inttypes.h>
#include <string.h>

#include "runner/steps/steps.h"
#include "runner/yaml/value.h"

static int64_t read_side(struct reading *reading, const struct node *whole, const char *start,
                         size_t length)
{
    const char *text = arena_format(reading->arena, "%.*s", (int)length, start);
    return read_number(reading, node_scalar(reading->arena, whole->position, text),
                       FROM_TO(INT32_MIN, INT32_MAX), 0);
}

void step_assume(struct trial *trial, struct step step, struct observation *seen)
{
    (void)seen;
    struct reading *reading = &trial->reading;
    const char *text = read_text(reading, step.argument);
    const char *sign = strstr(text, ">=");
    if (sign == NULL) {
        reading_fail(reading, step.argument, "expected a comparison, as in $timers.free >= 3");
        return;
    }
    const int64_t has = read_side(reading, step.argument, text, (size_t)(sign - text));
    const int64_t needs = read_side(reading, step.argument, sign + 2, strlen(sign + 2));
    if (trial_acts(trial) && has < needs) {
        trial_end(trial, VERDICT_INCONCLUSIVE,
                  "the card as it is offers %" PRId64 " where the case needs %" PRId64, has, needs);
    }
}
