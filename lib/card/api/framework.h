/* javacard.framework: the classes that the machine and other native packages refer to. */
#ifndef SIMPROOF_CARD_API_FRAMEWORK_H
#define SIMPROOF_CARD_API_FRAMEWORK_H

#include "lib/card/vm/native.h"

extern const struct native_package framework_package;

extern const struct native_class framework_aid;
extern const struct native_class framework_apdu;
extern const struct native_class framework_applet;
extern const struct native_class framework_applet_event;
extern const struct native_class framework_jcsystem;
extern const struct native_class framework_owner_pin;
extern const struct native_class framework_pin;
extern const struct native_class framework_shareable;
extern const struct native_class framework_util;

extern const struct native_class framework_card_exception;
extern const struct native_class framework_card_runtime_exception;
extern const struct native_class framework_apdu_exception;
extern const struct native_class framework_iso_exception;
extern const struct native_class framework_pin_exception;
extern const struct native_class framework_system_exception;
extern const struct native_class framework_transaction_exception;
extern const struct native_class framework_user_exception;

/* The rows `<init>(S)V` and `throwIt(S)V` of any subclass of CardRuntimeException. */
void framework_exception_construct(struct native_call *call);
void framework_exception_throw_it(struct native_call *call);

enum system_exception_reason {
    SYSTEM_ILLEGAL_VALUE = 1,
    SYSTEM_NO_TRANSIENT_SPACE = 2,
    SYSTEM_ILLEGAL_TRANSIENT = 3,
    SYSTEM_ILLEGAL_AID = 4,
    SYSTEM_NO_RESOURCE = 5,
};

enum transaction_exception_reason {
    TRANSACTION_IN_PROGRESS = 1,
    TRANSACTION_NOT_IN_PROGRESS = 2,
    TRANSACTION_BUFFER_FULL = 3,
};

#endif
