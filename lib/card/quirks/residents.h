/* The applets that some variations put on the card before it is handed out. */
#ifndef SIMPROOF_CARD_QUIRKS_RESIDENTS_H
#define SIMPROOF_CARD_QUIRKS_RESIDENTS_H

#include "lib/card/card.h"

/* Does nothing unless such a variation is on. */
bool residents_install(struct card *card, struct error *error);

#endif
