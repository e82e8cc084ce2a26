/* sim.toolkit.EditHandler: building a list of TLV objects. */
#include "lib/card/api/sim_handler.h"

/* The tag is argument 0, and the value is `start` followed by `rest`. */
static void append_object(struct native_call *call, struct span start, struct span rest)
{
    struct handler *handler = handler_of_call(call);
    const bool too_long = start.length + rest.length > UINT8_MAX;
    if (handler == NULL ||
        !sim_toolkit_check(call, too_long ? REASON_BAD_INPUT_PARAMETER : REASON_NONE)) {
        return;
    }
    uint8_t storage[ENVELOPE_RESPONSE_MAX];
    struct builder object = BUILDER_OF_ARRAY(storage);
    const struct open_field value = tlv_open(&object, native_u8(call, 0), LENGTH_BER);
    builder_put(&object, start);
    builder_put(&object, rest);
    builder_close(&object, value);
    handler_append(call, handler, &object);
}

static void append_tlv_array(struct native_call *call)
{
    struct span value;
    if (sim_read_slice(call, 1, &value)) {
        append_object(call, (struct span){0}, value);
    }
}

static void append_tlv_byte(struct native_call *call)
{
    append_object(call, SPAN_OF_BYTES(native_u8(call, 1)), (struct span){0});
}

static void append_tlv_two_bytes(struct native_call *call)
{
    append_object(call, SPAN_OF_BYTES(native_u8(call, 1), native_u8(call, 2)), (struct span){0});
}

static void append_tlv_byte_and_array(struct native_call *call)
{
    struct span rest;
    if (sim_read_slice(call, 2, &rest)) {
        append_object(call, SPAN_OF_BYTES(native_u8(call, 1)), rest);
    }
}

static void append_array(struct native_call *call)
{
    struct handler *handler = handler_of_call(call);
    struct span bytes;
    if (handler != NULL && sim_read_slice(call, 0, &bytes)) {
        uint8_t storage[ENVELOPE_RESPONSE_MAX];
        struct builder addition = BUILDER_OF_ARRAY(storage);
        builder_put(&addition, bytes);
        handler_append(call, handler, &addition);
    }
}

static void clear(struct native_call *call)
{
    struct handler *handler = handler_of_call(call);
    if (handler != NULL) {
        handler_clear(handler);
    }
}

static const struct native_method METHODS[] = {
    {12, "appendTLV", "(B[BSS)V", append_tlv_array},
    {13, "appendTLV", "(BB)V", append_tlv_byte},
    {14, "appendTLV", "(BBB)V", append_tlv_two_bytes},
    {15, "appendTLV", "(BB[BSS)V", append_tlv_byte_and_array},
    {16, "appendArray", "([BSS)V", append_array},
    {17, "clear", "()V", clear},
};

const struct native_class sim_edit_handler = {
    .token = 4,
    .name = "EditHandler",
    .super = &sim_view_handler,
    .virtuals = NATIVE_METHODS(METHODS),
};
