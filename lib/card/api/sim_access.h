/* sim.access (TS 43.019 annex A): the files, as applets reach them. */
#ifndef SIMPROOF_CARD_API_SIM_ACCESS_H
#define SIMPROOF_CARD_API_SIM_ACCESS_H

#include "lib/card/vm/native.h"

extern const struct native_package sim_access_package;

#endif
