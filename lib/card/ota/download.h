/* SMS-PP data download: from the ENVELOPE to the card manager or the applets. */
#ifndef SIMPROOF_CARD_OTA_DOWNLOAD_H
#define SIMPROOF_CARD_OTA_DOWNLOAD_H

#include "lib/card/card.h"

uint16_t download_short_message(struct card *card, struct span objects, struct builder *data);

#endif
