/* The proactive commands by which the framework keeps the terminal up to date (TS 43.019 6.2). */
#ifndef SIMPROOF_CARD_TOOLKIT_SYSTEM_COMMANDS_H
#define SIMPROOF_CARD_TOOLKIT_SYSTEM_COMMANDS_H

#include "lib/card/toolkit/trigger.h"

enum system_command {
    SYSTEM_SET_UP_MENU,
    SYSTEM_SET_UP_EVENT_LIST,
    SYSTEM_COMMAND_COUNT,
};

/* The objects that the terminal fetched last; none after a reset. */
struct announcement {
    size_t length;
    uint8_t objects[PROACTIVE_OBJECTS_MAX];
};

/* Writes the objects of a command that would tell the terminal something new, if there is one. */
bool system_command_is_due(const struct card *card, enum system_command command,
                           struct builder *objects);

void system_command_fetched(struct card *card, enum system_command command, struct span objects);

#endif
