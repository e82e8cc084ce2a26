#include "lib/card/quirks/has.h"

_Static_assert((int)QUIRK_COUNT <= (int)QUIRKS_MAX, "struct quirk_set has no room for them all");

static const struct quirk QUIRKS[] = {
#define DEFECT(id, name, requirement, description) {name, requirement, description},
#define VARIATION(id, name, description) {name, NULL, description},
#include "lib/card/quirks/defects.def"
#include "lib/card/quirks/variations.def"
};

size_t quirk_count(void)
{
    return QUIRK_COUNT;
}

const struct quirk *quirk_at(size_t index)
{
    return index < QUIRK_COUNT ? &QUIRKS[index] : NULL;
}

void quirk_set_add(struct quirk_set *set, size_t index)
{
    if (index < QUIRK_COUNT) {
        set->on[index] = true;
    }
}
