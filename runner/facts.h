/* The variables that the runner itself provides, such as $id.1: see docs/cases.md. */
#ifndef SIMPROOF_RUNNER_FACTS_H
#define SIMPROOF_RUNNER_FACTS_H

#include "runner/scope.h"
#include "runner/trial.h"

/* The scope only serves to suggest a name. Ends the trial if this card has no such value. */
const char *facts_look_up(struct trial *trial, const struct scope *scope, const struct node *where,
                          const char *name);

#endif
