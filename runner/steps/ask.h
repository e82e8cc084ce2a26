#ifndef SIMPROOF_RUNNER_STEPS_ASK_H
#define SIMPROOF_RUNNER_STEPS_ASK_H

#include "lib/terminal/probe_client.h"
#include "runner/trial.h"

/* False if the trial does not act, or has ended because no report came. */
bool ask_probe(struct trial *trial, const struct applet *applet,
               const struct probe_request *request, struct probe_answer *answer);

#endif
