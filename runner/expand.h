#ifndef SIMPROOF_RUNNER_EXPAND_H
#define SIMPROOF_RUNNER_EXPAND_H

#include "runner/scope.h"
#include "runner/trial.h"

/*
 * The tree with each $variable replaced, and each map by edition replaced by the profile's choice.
 * NULL for NULL alone.
 */
const struct node *expand(struct trial *trial, const struct scope *scope, const struct node *node);

#endif
