/* Under which AID Applet.register() puts an applet (TS 23.048 A.1.1.4.2). */
#ifndef SIMPROOF_CARD_MANAGER_REGISTRATION_H
#define SIMPROOF_CARD_MANAGER_REGISTRATION_H

#include "lib/card/vm/vm.h"

/* The callbacks of struct vm_config. The host is the card. */
bool registration_choose_aid(void *host, const struct vm_registration *registration,
                             struct aid *chosen);
const struct aid *registration_own_aid(void *host, const struct aid *class_aid,
                                       const struct aid *chosen);

#endif
