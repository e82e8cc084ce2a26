/* What every kind of link does with the bytes that a card has sent. */
#ifndef SIMPROOF_LINK_RECEIVED_H
#define SIMPROOF_LINK_RECEIVED_H

#include "lib/link/link.h"

enum {
    RECEIVED_ANSWER_MIN = 2 /* SW1 and SW2 */
};

/* Starts a session in the first protocol that the ATR offers. */
bool received_atr(struct span atr, struct link_session *session, struct error *error);

/* Appends the whole of an answer, or nothing. */
bool received_answer(struct span received, struct builder *answer, struct error *error);

#endif
