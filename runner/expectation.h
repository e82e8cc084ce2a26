/* Judges what a step saw against its `expect`. */
#ifndef SIMPROOF_RUNNER_EXPECTATION_H
#define SIMPROOF_RUNNER_EXPECTATION_H

#include "runner/observation.h"

struct expectable {
    unsigned aspects; /* a set of ASPECT() */
    /* What is expected unless `expect` speaks of it; no pattern means nothing. */
    enum aspect usual_aspect;
    const char *usual_pattern;
};

/*
 * `expected` is a map, a list of maps of which one must hold, or NULL; `step` stands in for it in
 * messages. All of it is read even if the trial does not act.
 */
void expectation_judge(struct trial *trial, const struct expectable *expectable,
                       const struct node *step, const struct node *expected,
                       const struct observation *seen);

#endif
