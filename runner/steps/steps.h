/* The steps of docs/cases.md. Each reads its argument in full, and acts only if trial_acts(). */
#ifndef SIMPROOF_RUNNER_STEPS_STEPS_H
#define SIMPROOF_RUNNER_STEPS_STEPS_H

#include "runner/observation.h"

/* `kind` is the key that names the step. */
struct step {
    const struct node *kind;
    const struct node *argument;
};

typedef void step_function(struct trial *trial, struct step step, struct observation *seen);

step_function step_management; /* each single command to the card manager */
step_function step_script;
step_function step_load;
step_function step_status;
step_function step_absent;

step_function step_packet;

step_function step_apdu;
step_function step_select;
step_function step_reset;

step_function step_menu;
step_function step_choose;
step_function step_event;
step_function step_fired;

step_function step_ask;
step_function step_ballast;

step_function step_read;
step_function step_update;

step_function step_assume;

#endif
