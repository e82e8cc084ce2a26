/* How the card's code asks for a quirk. */
#ifndef SIMPROOF_CARD_QUIRKS_HAS_H
#define SIMPROOF_CARD_QUIRKS_HAS_H

#include "lib/card/card.h"

enum quirk_id {
#define DEFECT(id, name, requirement, description) DEFECT_##id,
#define VARIATION(id, name, description) VARIATION_##id,
#include "lib/card/quirks/defects.def"
#include "lib/card/quirks/variations.def"
#undef DEFECT
#undef VARIATION
    QUIRK_COUNT
};

static inline bool config_has(const struct card_config *config, enum quirk_id quirk)
{
    return config->quirks.on[quirk];
}

#endif
