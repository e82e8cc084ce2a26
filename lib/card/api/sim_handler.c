#include "lib/card/api/sim_handler.h"

#include "lib/card/registry/pools.h"
#include "lib/card/state.h"

struct trigger *trigger_of_call(const struct native_call *call)
{
    const struct card *card = native_host(call);
    return card->toolkit.running;
}

static struct handler *handler_of_class(struct trigger *trigger, const struct native_class *type)
{
    if (type == &sim_envelope_handler) {
        return &trigger->envelope;
    }
    if (type == &sim_envelope_response_handler) {
        return &trigger->envelope_response;
    }
    if (type == &sim_proactive_handler) {
        return &trigger->proactive;
    }
    return type == &sim_proactive_response_handler ? &trigger->proactive_response : NULL;
}

static struct handler *available_handler(struct native_call *call, const struct native_class *type)
{
    struct trigger *trigger = trigger_of_call(call);
    struct handler *handler = trigger != NULL ? handler_of_class(trigger, type) : NULL;
    if (handler == NULL || !handler->available) {
        sim_toolkit_check(call, REASON_HANDLER_NOT_AVAILABLE);
        return NULL;
    }
    return handler;
}

struct handler *handler_of_call(struct native_call *call)
{
    return available_handler(call, native_this_class(call));
}

bool handler_select(struct native_call *call, uint8_t tag, uint8_t occurrence, struct span *value)
{
    struct handler *handler = handler_of_call(call);
    if (handler == NULL) {
        return false;
    }
    if (occurrence == 0) {
        sim_toolkit_check(call, REASON_BAD_INPUT_PARAMETER);
        return false;
    }
    struct tlv object = {0};
    handler->has_selection = toolkit_find(builder_span(&handler->list), tag, occurrence, &object);
    handler->selection = object.value;
    *value = object.value;
    return sim_toolkit_check(call,
                             handler->has_selection ? REASON_NONE : REASON_UNAVAILABLE_ELEMENT);
}

bool handler_cut(struct native_call *call, struct span value, int offset, int length,
                 struct span *part)
{
    struct reader reader = reader_of(value);
    reader_take(&reader, (size_t)offset);
    *part = reader_take(&reader, (size_t)length);
    if (offset < 0 || length < 0 || reader.failed) {
        sim_toolkit_check(call, REASON_OUT_OF_TLV_BOUNDARIES);
        return false;
    }
    return true;
}

static bool select_first_byte(struct native_call *call, uint8_t tag, uint8_t *byte)
{
    struct span value;
    if (!handler_select(call, tag, 1, &value) || !handler_cut(call, value, 0, 1, &value)) {
        return false;
    }
    *byte = value.data[0];
    return true;
}

void handler_return_first_byte(struct native_call *call, uint8_t tag)
{
    uint8_t byte = 0;
    if (select_first_byte(call, tag, &byte)) {
        native_return(call, byte);
    }
}

void handler_append(struct native_call *call, struct handler *handler, const struct builder *bytes)
{
    struct builder extended = handler->list;
    extended.failed = bytes->failed;
    builder_put(&extended, builder_span(bytes));
    if (sim_toolkit_check(call, extended.failed ? REASON_HANDLER_OVERFLOW : REASON_NONE)) {
        handler->list = extended;
    }
}

void handler_get_the_handler(struct native_call *call)
{
    const struct native_class *type = native_declaring_class(call);
    if (available_handler(call, type) != NULL) {
        native_return(call, native_singleton(call, type));
    }
}

void handler_get_capacity(struct native_call *call)
{
    const struct handler *handler = handler_of_call(call);
    if (handler != NULL) {
        native_return(call, (int)handler->list.capacity);
    }
}

void handler_get_item_identifier(struct native_call *call)
{
    handler_return_first_byte(call, TAG_ITEM_IDENTIFIER);
}

void handler_get_channel_identifier(struct native_call *call)
{
    uint8_t status = 0;
    if (select_first_byte(call, TAG_CHANNEL_STATUS, &status)) {
        native_return(call, channel_number(status));
    }
}
