/* sim.toolkit.EnvelopeHandler and EnvelopeResponseHandler. */
#include "lib/card/api/sim_handler.h"
#include "lib/codec/status_word.h"

/* Selects the TPDU. NULL if it has thrown. */
static const struct message_layout *select_message(struct native_call *call, bool secured)
{
    struct span tpdu;
    if (!handler_select(call, TAG_SMS_TPDU, 1, &tpdu)) {
        return NULL;
    }
    const struct message_layout *message = &trigger_of_call(call)->data.message;
    if (!message->present || (secured && message->secured_offset == 0)) {
        sim_toolkit_check(call, REASON_UNAVAILABLE_ELEMENT);
        return NULL;
    }
    return message;
}

static void get_secured_data_offset(struct native_call *call)
{
    const struct message_layout *message = select_message(call, true);
    if (message != NULL) {
        native_return(call, (int)message->secured_offset);
    }
}

static void get_secured_data_length(struct native_call *call)
{
    const struct message_layout *message = select_message(call, true);
    if (message != NULL) {
        native_return(call, (int)message->secured_length);
    }
}

static void get_tp_udl_offset(struct native_call *call)
{
    const struct message_layout *message = select_message(call, false);
    if (message != NULL) {
        native_return(call, (int)message->length_offset);
    }
}

static void get_user_data_length(struct native_call *call)
{
    const struct message_layout *message = select_message(call, false);
    if (message != NULL) {
        native_return(call, (int)message->user_data_length);
    }
}

static void get_envelope_tag(struct native_call *call)
{
    if (handler_of_call(call) != NULL) {
        native_return(call, trigger_of_call(call)->data.envelope_tag);
    }
}

static const struct native_method ENVELOPE_STATICS[] = {
    {0, "getTheHandler", "()Lsim/toolkit/EnvelopeHandler;", handler_get_the_handler},
};

static const struct native_method ENVELOPE_METHODS[] = {
    {12, "getItemIdentifier", "()B", handler_get_item_identifier},
    {13, "getSecuredDataOffset", "()S", get_secured_data_offset},
    {14, "getSecuredDataLength", "()S", get_secured_data_length},
    {15, "getTPUDLOffset", "()S", get_tp_udl_offset},
    {16, "getEnvelopeTag", "()B", get_envelope_tag},
    {17, "getChannelIdentifier", "()B", handler_get_channel_identifier},
    {18, "getCapacity", "()S", handler_get_capacity},
    {19, "getUserDataLength", "()S", get_user_data_length},
};

const struct native_class sim_envelope_handler = {
    .token = 8,
    .name = "EnvelopeHandler",
    .flags = NATIVE_TEMPORARY,
    .super = &sim_view_handler,
    .statics = NATIVE_METHODS(ENVELOPE_STATICS),
    .virtuals = NATIVE_METHODS(ENVELOPE_METHODS),
};

/* An ENVELOPE has one answer, so the handler is gone for later applets too (TS 43.019 6.6). */
static void post_list(struct native_call *call, bool as_object)
{
    struct handler *handler = handler_of_call(call);
    if (handler == NULL) {
        return;
    }
    struct posting *posting = &trigger_of_call(call)->posting;
    struct builder out = BUILDER_OF_ARRAY(posting->bytes);
    if (as_object) {
        tlv_put(&out, native_u8(call, 1), builder_span(&handler->list));
    } else {
        builder_put(&out, builder_span(&handler->list));
    }
    posting->length = out.length;
    posting->is_error = native_u8(call, 0) == SW1_SIM_DOWNLOAD_ERROR;
    handler->available = false;
}

static void post(struct native_call *call)
{
    post_list(call, false);
}

static void post_as_ber_tlv(struct native_call *call)
{
    post_list(call, true);
}

static const struct native_method RESPONSE_STATICS[] = {
    {0, "getTheHandler", "()Lsim/toolkit/EnvelopeResponseHandler;", handler_get_the_handler},
};

static const struct native_method RESPONSE_METHODS[] = {
    {18, "post", "(B)V", post},
    {19, "postAsBERTLV", "(BB)V", post_as_ber_tlv},
    {20, "getCapacity", "()S", handler_get_capacity},
};

const struct native_class sim_envelope_response_handler = {
    .token = 6,
    .name = "EnvelopeResponseHandler",
    .flags = NATIVE_TEMPORARY,
    .super = &sim_edit_handler,
    .statics = NATIVE_METHODS(RESPONSE_STATICS),
    .virtuals = NATIVE_METHODS(RESPONSE_METHODS),
};
