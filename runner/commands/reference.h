/* Starts a reference card as the command line asks. */
#ifndef SIMPROOF_RUNNER_COMMANDS_REFERENCE_H
#define SIMPROOF_RUNNER_COMMANDS_REFERENCE_H

#include "lib/link/model.h"
#include "runner/workspace.h"

/* The profile's card with no quirk, and with its log on standard error if --verbose is given. */
bool reference_configure(struct workspace *workspace, const struct options *options,
                         struct card_config *config, struct error *error);

/* Adds those of --defect and --variation. */
bool reference_choose_quirks(const struct options *options, struct quirk_set *quirks,
                             struct error *error);

/* Both together, then the card. NULL means bad input. */
struct link *reference_open(struct workspace *workspace, const struct options *options,
                            struct error *error);

/* Drops the profile's ATRs, so that one for a physical card can be tried out on this one. */
void reference_unpin(struct workspace *workspace);

#endif
