/* The events of sim.toolkit by the names that cases give them. */
#ifndef SIMPROOF_RUNNER_STEPS_EVENTS_H
#define SIMPROOF_RUNNER_STEPS_EVENTS_H

#include "runner/trial.h"

uint8_t event_read(struct trial *trial, const struct node *name);
void event_format(struct text *out, uint8_t event);

#endif
