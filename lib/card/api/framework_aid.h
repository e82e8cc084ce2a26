/* AID objects, for the classes of javacard.framework that make or take one. */
#ifndef SIMPROOF_CARD_API_FRAMEWORK_AID_H
#define SIMPROOF_CARD_API_FRAMEWORK_AID_H

#include "lib/card/vm/native.h"

/* A permanent entry point. Null if it has thrown. */
vm_ref framework_aid_create(struct native_call *call, const struct aid *aid);

/* False for null or an object of another class, and if the firewall has thrown. */
bool framework_aid_value(struct native_call *call, vm_ref object, struct aid *aid);

/* Reads the arguments ([BSB). False if it has thrown, as for a length outside 5 to 16. */
bool framework_aid_from_arguments(struct native_call *call, struct aid *aid);

#endif
