#include "lib/card/manager/registration.h"

#include "lib/card/state.h"

static bool register_by_default(struct card *card, const struct vm_registration *registration,
                                struct aid *chosen)
{
    const bool differs = !aid_equal(registration->instance_aid, registration->class_aid);
    card->manager.registered_by_default = true;
    if (card_has(card, DEFECT_DEFAULT_TAKES_CLASS)) {
        *chosen = *registration->class_aid;
        return true;
    }
    if (card_has(card, DEFECT_DEFAULT_REFUSED) ||
        (card_has(card, VARIATION_DEFAULT_NEEDS_CLASS_AID) && differs)) {
        return false;
    }
    return vm_choose_aid(registration, chosen);
}

static bool register_as_asked(const struct card *card, struct vm_registration registration,
                              struct aid *chosen)
{
    if (card_has(card, DEFECT_REGISTER_ANY_AID)) {
        registration.instance_aid = registration.asked;
    } else if (card_has(card, VARIATION_OTHER_AID_OVERRULED)) {
        registration.asked = registration.instance_aid;
    }
    if (!vm_choose_aid(&registration, chosen) || (card_has(card, DEFECT_REGISTER_REFUSES_CLASS) &&
                                                  aid_equal(chosen, registration.class_aid))) {
        return false;
    }
    if (card_has(card, DEFECT_REGISTER_TAKES_CLASS)) {
        *chosen = *registration.class_aid;
    }
    return true;
}

bool registration_choose_aid(void *host, const struct vm_registration *registration,
                             struct aid *chosen)
{
    return registration->asked == NULL ? register_by_default(host, registration, chosen)
                                       : register_as_asked(host, *registration, chosen);
}

const struct aid *registration_own_aid(void *host, const struct aid *class_aid,
                                       const struct aid *chosen)
{
    return card_has(host, DEFECT_OWN_AID_IS_CLASS) ? class_aid : chosen;
}
