/* The reference card, inside this process. */
#ifndef SIMPROOF_LINK_MODEL_H
#define SIMPROOF_LINK_MODEL_H

#include "lib/card/card.h"
#include "lib/link/link.h"

/* The link owns its card; config->traits must outlive it. NULL if no such card can be made. */
struct link *model_link_open(const struct card_config *config, struct error *error);

#endif
