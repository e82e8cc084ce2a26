#include "lib/card/api/framework.h"
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/call.h"
#include "lib/card/vm/machine.h"

enum field {
    VALUE,     /* a byte array of the greatest size */
    VALIDATED, /* a transient array of one flag */
    REFERENCE_COUNT,
    SIZE = REFERENCE_COUNT,
    TRY_LIMIT,
    TRIES_LEFT,
    FIELD_COUNT,
};

enum {
    PIN_ILLEGAL_VALUE = 1
};

static bool set_new_array(struct native_call *call, enum field field, int length,
                          enum transience transience)
{
    const struct vm_object *array = thread_allocate(
        call->thread, ARRAY_OF_BYTE, type_of_native(&java_object), length, transience);
    return array != NULL && native_set_field(call, field, array->handle);
}

static void construct(struct native_call *call)
{
    int16_t try_limit = native_short(call, 0);
    int16_t size = native_short(call, 1);
    if (try_limit < 1 || size < 1) {
        native_throw(call, &framework_pin_exception, PIN_ILLEGAL_VALUE);
    } else if (set_new_array(call, VALUE, size, NOT_TRANSIENT) &&
               set_new_array(call, VALIDATED, 1, CLEAR_ON_RESET)) {
        native_set_field(call, SIZE, (uint16_t)size);
        native_set_field(call, TRY_LIMIT, (uint16_t)try_limit);
        native_set_field(call, TRIES_LEFT, (uint16_t)try_limit);
    }
}

static bool validated(struct native_call *call)
{
    struct span flag;
    return native_read(call, native_field(call, VALIDATED), 0, 1, &flag) && flag.data[0] != 0;
}

static void set_validated(struct native_call *call, bool value)
{
    native_write(call, native_field(call, VALIDATED), 0, SPAN_OF_BYTES(value));
}

/* The try is spent first and outside any transaction, so neither exception nor abort saves it. */
static void check(struct native_call *call)
{
    set_validated(call, false);
    uint16_t tries = native_field(call, TRIES_LEFT);
    if (tries == 0) {
        return;
    }
    call_set_field_non_atomic(call, TRIES_LEFT, (uint16_t)(tries - 1));
    struct span offered;
    struct span value;
    if (native_read(call, native_reference(call, 0), native_short(call, 1), native_short(call, 2),
                    &offered) &&
        native_read(call, native_field(call, VALUE), 0, native_field(call, SIZE), &value) &&
        span_equal(offered, value)) {
        set_validated(call, true);
        call_set_field_non_atomic(call, TRIES_LEFT, native_field(call, TRY_LIMIT));
        native_return(call, true);
    }
}

static void get_tries_remaining(struct native_call *call)
{
    native_return(call, native_field(call, TRIES_LEFT));
}

static void is_validated(struct native_call *call)
{
    native_return(call, validated(call));
}

static void set_validated_flag(struct native_call *call)
{
    set_validated(call, native_boolean(call, 0));
}

static void reset_and_unblock(struct native_call *call)
{
    call_set_field_non_atomic(call, TRIES_LEFT, native_field(call, TRY_LIMIT));
    set_validated(call, false);
}

static void reset(struct native_call *call)
{
    if (validated(call)) {
        reset_and_unblock(call);
    }
}

static void update(struct native_call *call)
{
    int16_t length = native_short(call, 2);
    struct span room;
    struct span value;
    if (!native_read_all(call, native_field(call, VALUE), &room)) {
        return;
    }
    if (length > (int)room.length) {
        native_throw(call, &framework_pin_exception, PIN_ILLEGAL_VALUE);
    } else if (native_read(call, native_reference(call, 0), native_short(call, 1), length,
                           &value) &&
               native_write(call, native_field(call, VALUE), 0, value)) {
        native_set_field(call, SIZE, (uint16_t)length);
        native_set_field(call, TRIES_LEFT, native_field(call, TRY_LIMIT));
        set_validated(call, false);
    }
}

static const struct native_method statics[] = {
    {0, "<init>", "(BB)V", construct},
};

static const struct native_method virtuals[] = {
    {1, "check", "([BSB)Z", check},
    {2, "getTriesRemaining", "()B", get_tries_remaining},
    {3, "getValidatedFlag", "()Z", is_validated},
    {4, "isValidated", "()Z", is_validated},
    {5, "reset", "()V", reset},
    {6, "resetAndUnblock", "()V", reset_and_unblock},
    {7, "setValidatedFlag", "(Z)V", set_validated_flag},
    {8, "update", "([BSB)V", update},
};

const struct native_class framework_owner_pin = {
    .token = 9,
    .name = "OwnerPIN",
    .interfaces = {&framework_pin},
    .statics = NATIVE_METHODS(statics),
    .virtuals = NATIVE_METHODS(virtuals),
    .field_count = FIELD_COUNT,
    .reference_count = REFERENCE_COUNT,
};
