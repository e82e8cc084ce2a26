/* A card may lock itself after a run of failed installs, so a good one is put between them. */
#ifndef SIMPROOF_TERMINAL_RELIEF_H
#define SIMPROOF_TERMINAL_RELIEF_H

#include "lib/terminal/terminal.h"

/*
 * Finds a form of that install which the card takes. Unless the profile allows ballast, it is false
 * for a card that loses memory by it. Call it once the probe is loaded, before any other install.
 */
bool relief_prepare(struct terminal *terminal, struct error *error);

/* Installs and deletes a probe. */
bool relief_give(struct terminal *terminal, struct error *error);

#endif
