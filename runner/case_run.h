#ifndef SIMPROOF_RUNNER_CASE_RUN_H
#define SIMPROOF_RUNNER_CASE_RUN_H

#include "runner/suite.h"

/*
 * Runs the case, then removes what it has put on the card, whatever its verdict. The result's
 * strings go into the arena. False means that the run cannot go on.
 */
bool case_run(const struct bench *bench, const struct test_case *test_case, struct arena *arena,
              struct case_result *result, struct error *error);

#endif
