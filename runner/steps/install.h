#ifndef SIMPROOF_RUNNER_STEPS_INSTALL_H
#define SIMPROOF_RUNNER_STEPS_INSTALL_H

#include "runner/trial.h"

/* Reads the argument of `install`, and gives the applet that the command is for. */
struct applet *install_read(struct trial *trial, const struct node *argument, struct apdu *command);

#endif
