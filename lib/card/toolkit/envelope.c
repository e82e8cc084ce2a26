#include "lib/card/toolkit/envelope.h"

#include "lib/card/ota/download.h"
#include "lib/card/registry/menu.h"
#include "lib/card/registry/pools.h"
#include "lib/card/state.h"

enum {
    BUSY_PERIOD = 5
};

uint16_t envelope_refuse(const struct card *card, const char *cause)
{
    return REFUSE(card, card_is_sim(card) ? SW_TECHNICAL_PROBLEM : SW_WRONG_DATA, "ENVELOPE: %s",
                  cause);
}

uint16_t envelope_answer(const struct card *card, struct span bytes, bool is_error,
                         struct builder *data)
{
    const bool can_signal_error =
        !card_is_sim(card) || terminal_supports(card, FACILITY_DOWNLOAD_ERROR_WORD);
    builder_put(data, bytes);
    return is_error && can_signal_error && bytes.length > 0 ? SW_WARNING : SW_OK;
}

uint16_t envelope_broadcast(struct card *card, const struct event_data *event, struct builder *data)
{
    struct audience audience;
    struct posting posting;
    event_audience(card, event->event, &audience);
    trigger_audience(card, event, &audience, &posting);
    return envelope_answer(card, span_of(posting.bytes, posting.length), posting.is_error, data);
}

/* For the events that concern one applet, which has an item, a timer or a channel. */
static uint16_t trigger_holder(struct card *card, const struct event_data *event,
                               struct instance *holder, const char *thing, uint8_t number)
{
    if (holder != NULL && event_reaches(card, holder, event->event)) {
        trigger_applet(card, event, holder, NULL);
    } else {
        NOTE(card, "ENVELOPE: no active applet takes event %u for %s %02X", event->event, thing,
             number);
    }
    return SW_OK;
}

static uint16_t select_menu_item(struct card *card, struct event_data *event)
{
    struct tlv request;
    const bool wants_help = toolkit_find(event->objects, TAG_HELP_REQUEST, 1, &request);
    const uint8_t identifier = toolkit_first_byte(event->objects, TAG_ITEM_IDENTIFIER);
    const struct menu_entry *entry = menu_find_entry(card, identifier);
    const bool is_served = entry != NULL && (!wants_help || entry->look.has_help);
    event->event = wants_help ? EVENT_MENU_SELECTION_HELP_REQUEST : EVENT_MENU_SELECTION;
    if (is_served && card_has(card, DEFECT_SELECTION_REACHES_ALL)) {
        struct audience audience;
        event_audience(card, event->event, &audience);
        trigger_audience(card, event, &audience, NULL);
        return SW_OK;
    }
    return trigger_holder(card, event, is_served ? entry->owner : NULL, "item", identifier);
}

static uint16_t expire_timer(struct card *card, struct event_data *event)
{
    const uint8_t timer = toolkit_first_byte(event->objects, TAG_TIMER_IDENTIFIER);
    event->event = EVENT_TIMER_EXPIRATION;
    return trigger_holder(card, event, pool_holder(&card->registry.shared.timers, timer), "timer",
                          timer);
}

static uint16_t download_event(struct card *card, struct event_data *event, struct builder *data)
{
    struct tlv list;
    if (!toolkit_find(event->objects, TAG_EVENT_LIST, 1, &list) || list.value.length != 1) {
        return envelope_refuse(card, "an event download must name one event");
    }
    if (!event_of_download(list.value.data[0], &event->event)) {
        NOTE(card, "ENVELOPE: the toolkit API has no event for download %02X", list.value.data[0]);
        return SW_OK;
    }
    if (event->event != EVENT_EVENT_DOWNLOAD_DATA_AVAILABLE &&
        event->event != EVENT_EVENT_DOWNLOAD_CHANNEL_STATUS) {
        return envelope_broadcast(card, event, data);
    }
    const uint8_t channel = channel_number(toolkit_first_byte(event->objects, TAG_CHANNEL_STATUS));
    return trigger_holder(card, event, pool_holder(&card->registry.shared.channels, channel),
                          "channel", channel);
}

static uint8_t event_for_all(uint8_t tag)
{
    switch (tag) {
    case BER_CELL_BROADCAST_DOWNLOAD:
        return EVENT_UNFORMATTED_SMS_CB;
    case BER_CALL_CONTROL:
        return EVENT_CALL_CONTROL_BY_SIM;
    case BER_MO_SMS_CONTROL:
        return EVENT_MO_SHORT_MESSAGE_CONTROL_BY_SIM;
    default:
        return EVENT_UNRECOGNIZED_ENVELOPE;
    }
}

/* TS 43.019 6.6, table 1 */
static bool may_reply_busy(uint8_t tag)
{
    return tag != BER_CALL_CONTROL && tag != BER_MO_SMS_CONTROL;
}

uint16_t toolkit_envelope(struct card *card, const struct apdu *apdu, struct builder *data)
{
    struct reader reader = reader_of(apdu->data);
    struct tlv envelope;
    if (!tlv_read(&reader, LENGTH_BER, &envelope) || !reader_done(&reader) || envelope.tag == 0) {
        return envelope_refuse(card, "the data is not one BER-TLV object");
    }
    if (toolkit_is_busy(card) && may_reply_busy(envelope.tag)) {
        return REFUSE(card, SW_TOOLKIT_BUSY, "ENVELOPE: a proactive session is open");
    }
    if (card_has(card, VARIATION_SOMETIMES_BUSY) && may_reply_busy(envelope.tag) &&
        ++card->toolkit.envelope_count % BUSY_PERIOD == 0) {
        return REFUSE(card, SW_TOOLKIT_BUSY, "ENVELOPE: the card is busy for a moment");
    }
    struct event_data event = {.envelope_tag = envelope.tag, .objects = envelope.value};
    switch (envelope.tag) {
    case BER_SMS_PP_DOWNLOAD:
        return download_short_message(card, envelope.value, data);
    case BER_MENU_SELECTION:
        return select_menu_item(card, &event);
    case BER_TIMER_EXPIRATION:
        return expire_timer(card, &event);
    case BER_EVENT_DOWNLOAD:
        return download_event(card, &event, data);
    default:
        event.event = event_for_all(envelope.tag);
        return envelope_broadcast(card, &event, data);
    }
}
