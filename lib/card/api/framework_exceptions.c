/* The exceptions that carry a reason. It is the first cell, and no part of a transaction. */
#include "lib/card/api/framework.h"
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/call.h"
#include "lib/card/vm/machine.h"

static void get_reason(struct native_call *call)
{
    native_return(call, cell_read(call->receiver->data));
}

static void set_reason(struct native_call *call)
{
    cell_write(journal_non_atomic(native_vm(call), call->receiver),
               (uint16_t)native_short(call, 0));
}

void framework_exception_construct(struct native_call *call)
{
    set_reason(call);
}

void framework_exception_throw_it(struct native_call *call)
{
    native_throw(call, native_declaring_class(call), (uint16_t)native_short(call, 0));
}

static const struct native_method statics[] = {
    {0, "<init>", "(S)V", framework_exception_construct},
    {1, "throwIt", "(S)V", framework_exception_throw_it},
};

static const struct native_method reason_methods[] = {
    {1, "getReason", "()S", get_reason},
    {2, "setReason", "(S)V", set_reason},
};

const struct native_class framework_card_exception = {
    .token = 4,
    .name = "CardException",
    .super = &java_exception,
    .statics = NATIVE_METHODS(statics),
    .virtuals = NATIVE_METHODS(reason_methods),
    .field_count = 1,
};

const struct native_class framework_card_runtime_exception = {
    .token = 5,
    .name = "CardRuntimeException",
    .super = &java_runtime_exception,
    .statics = NATIVE_METHODS(statics),
    .virtuals = NATIVE_METHODS(reason_methods),
    .field_count = 1,
};

#define UNCHECKED(class_token, class_name)                                                        \
    {                                                                                             \
        .token = (class_token), .name = (class_name), .super = &framework_card_runtime_exception, \
        .statics = NATIVE_METHODS(statics)                                                        \
    }

const struct native_class framework_iso_exception = UNCHECKED(7, "ISOException");
const struct native_class framework_pin_exception = UNCHECKED(11, "PINException");
const struct native_class framework_apdu_exception = UNCHECKED(12, "APDUException");
const struct native_class framework_system_exception = UNCHECKED(13, "SystemException");
const struct native_class framework_transaction_exception = UNCHECKED(14, "TransactionException");

static const struct native_method user_statics[] = {
    {0, "<init>", "()V", native_nothing},
    {1, "<init>", "(S)V", framework_exception_construct},
    {2, "throwIt", "(S)V", framework_exception_throw_it},
};

const struct native_class framework_user_exception = {
    .token = 15,
    .name = "UserException",
    .super = &framework_card_exception,
    .statics = NATIVE_METHODS(user_statics),
};
