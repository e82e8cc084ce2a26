/* ENVELOPE: which applets it triggers, and with which event (TS 43.019 6.2). */
#ifndef SIMPROOF_CARD_TOOLKIT_ENVELOPE_H
#define SIMPROOF_CARD_TOOLKIT_ENVELOPE_H

#include "lib/card/toolkit/trigger.h"

uint16_t toolkit_envelope(struct card *card, const struct apdu *apdu, struct builder *data);

/* Triggers all applets that are registered to the event, and answers with what was posted. */
uint16_t envelope_broadcast(struct card *card, const struct event_data *event,
                            struct builder *data);

/* Appends the data, and gives the word for the transport: SW_WARNING asks for an RP-ERROR. */
uint16_t envelope_answer(const struct card *card, struct span bytes, bool is_error,
                         struct builder *data);

uint16_t envelope_refuse(const struct card *card, const char *cause);

#endif
