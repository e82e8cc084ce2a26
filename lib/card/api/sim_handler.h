/* What the handlers of sim.toolkit share. NULL or false means that an exception is thrown. */
#ifndef SIMPROOF_CARD_API_SIM_HANDLER_H
#define SIMPROOF_CARD_API_SIM_HANDLER_H

#include "lib/card/api/sim_toolkit.h"
#include "lib/card/toolkit/trigger.h"

/* The handler that `this` stands for, if it is available. */
struct handler *handler_of_call(struct native_call *call);

/* Not NULL once handler_of_call() has succeeded. */
struct trigger *trigger_of_call(const struct native_call *call);

/* Finds an object, selects it and gives its value. */
bool handler_select(struct native_call *call, uint8_t tag, uint8_t occurrence, struct span *value);

/* A part of a value. */
bool handler_cut(struct native_call *call, struct span value, int offset, int length,
                 struct span *part);

/* Returns the first byte of the first object with this tag. */
void handler_return_first_byte(struct native_call *call, uint8_t tag);

/* All or nothing: a failed builder, or one that does not fit, throws HANDLER_OVERFLOW. */
void handler_append(struct native_call *call, struct handler *handler, const struct builder *bytes);

/* Methods that several handlers have under different tokens. */
void handler_get_the_handler(struct native_call *call);
void handler_get_capacity(struct native_call *call);
void handler_get_item_identifier(struct native_call *call);
void handler_get_channel_identifier(struct native_call *call);

#endif
