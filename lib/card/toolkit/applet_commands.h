/* What the framework has to do with an applet's proactive commands (TS 43.019 6.2, 6.4). */
#ifndef SIMPROOF_CARD_TOOLKIT_APPLET_COMMANDS_H
#define SIMPROOF_CARD_TOOLKIT_APPLET_COMMANDS_H

#include "lib/card/registry/registry.h"

bool applet_command_is_allowed(const struct card *card, const struct instance *sender,
                               struct span objects);

/* Keeps track of the channels that the terminal has opened and closed. */
void applet_command_performed(struct card *card, struct instance *sender, struct span objects,
                              struct span terminal_response);

#endif
