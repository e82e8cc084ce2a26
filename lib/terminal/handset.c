#include "lib/terminal/handset.h"

#include "lib/base/macros.h"

enum {
    CHANNEL_LINK_ESTABLISHED = 0x80,
    NO_CHANNEL_AVAILABLE = 0x01, /* additional information of TS 102 223 */
    CHANNEL_NOT_VALID = 0x03,
    TIMER_START = 0x00, /* the other qualifiers ask for the time that is left */
    LISTED_EVENTS_MAX = 32,
};

struct span handset_profile(void)
{
    /* TS 51.014 5.2 */
    static const uint8_t profile[] = {
        0x3B,             /* profile download, SMS-PP, menu selection, 9E XX, timer expiration */
        0x01,             /* command result */
        0x21,             /* DISPLAY TEXT, POLL INTERVAL */
        0x22,             /* SEND SHORT MESSAGE, SET UP MENU */
        0x61,             /* SET UP EVENT LIST, user activity, idle screen */
        0x00, 0x00, 0x03, /* TIMER MANAGEMENT */
        0x00, 0x00, 0x00, 0x03, /* OPEN CHANNEL, CLOSE CHANNEL */
        0xE2,                   /* seven channels, over GPRS */
    };
    return SPAN_OF_ARRAY(profile);
}

static void answer(const struct proactive_command *command, uint8_t result,
                   struct builder *response)
{
    terminal_response_build(response, command, span_of(&result, 1));
}

static void echo(const struct proactive_command *command, uint8_t tag, struct builder *response)
{
    struct tlv object;
    if (toolkit_find(command->objects, tag, 1, &object)) {
        tlv_put(response, object.tag, object.value);
    }
}

static struct span value_of(const struct proactive_command *command, uint8_t tag)
{
    struct tlv object;
    return toolkit_find(command->objects, tag, 1, &object) ? object.value : (struct span){0};
}

static void set_up_menu(struct handset *handset, const struct proactive_command *command,
                        struct builder *response)
{
    struct menu menu;
    if (!menu_parse(command->objects, &menu)) {
        answer(command, RESULT_NOT_UNDERSTOOD, response);
        return;
    }
    struct builder objects = BUILDER_OF_ARRAY(handset->menu_objects);
    builder_put(&objects, command->objects);
    handset->menu_length = objects.length;
    answer(command, RESULT_PERFORMED, response);
}

static void set_up_event_list(struct handset *handset, const struct proactive_command *command,
                              struct builder *response)
{
    const struct span events = value_of(command, TAG_EVENT_LIST);
    handset->listed_events = 0;
    for (size_t i = 0; i < events.length; i++) {
        if (events.data[i] < LISTED_EVENTS_MAX) {
            handset->listed_events |= UINT32_C(1) << events.data[i];
        }
    }
    answer(command, RESULT_PERFORMED, response);
}

/* Returns the new length of the list. */
static size_t keep(struct builder list, enum length_form form, struct span item)
{
    const size_t before = list.length;
    builder_length(&list, form, item.length);
    builder_put(&list, item);
    return list.failed ? before : list.length;
}

static void display_text(struct handset *handset, const struct proactive_command *command,
                         struct builder *response)
{
    const struct span text = span_from(value_of(command, TAG_TEXT_STRING), 1);
    struct builder displayed = BUILDER_OF_ARRAY(handset->displayed);
    displayed.length = handset->displayed_length;
    handset->displayed_length = keep(displayed, LENGTH_BYTE, text);
    answer(command, RESULT_PERFORMED, response);
}

static void send_short_message(struct handset *handset, const struct proactive_command *command,
                               struct builder *response)
{
    const struct span header = SPAN_OF_BYTES(0x02, 0x71, 0x00);
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder packet = BUILDER_OF_ARRAY(storage);
    builder_put(&packet, header);

    struct sms sms;
    enum sms_content content;
    if (sms_submit_parse(value_of(command, TAG_SMS_TPDU), &sms) &&
        sms_assemble(&handset->outgoing, &sms.part, &packet, &content) == SMS_COMPLETE) {
        /* Some cards send the header without setting TP-UDHI. */
        const struct span whole = builder_span(&packet);
        const struct span found =
            content == SMS_RESPONSE_PACKET ? whole : span_from(whole, header.length);
        if (span_starts_with(found, header)) {
            struct builder submitted = BUILDER_OF_ARRAY(handset->submitted);
            submitted.length = handset->submitted_length;
            handset->submitted_length = keep(submitted, LENGTH_WORD, found);
        }
    }
    answer(command, RESULT_PERFORMED, response);
}

static void open_channel(struct handset *handset, const struct proactive_command *command,
                         struct builder *response)
{
    uint8_t channel = 1;
    while (channel <= TOOLKIT_CHANNELS_MAX && (handset->open_channels & 1U << channel) != 0) {
        channel++;
    }
    if (channel > TOOLKIT_CHANNELS_MAX) {
        terminal_response_build(response, command,
                                SPAN_OF_BYTES(RESULT_CHANNEL_ERROR, NO_CHANNEL_AVAILABLE));
    } else {
        handset->open_channels |= (uint8_t)(1U << channel);
        answer(command, RESULT_PERFORMED, response);
        tlv_put(response, TAG_CHANNEL_STATUS,
                SPAN_OF_BYTES((uint8_t)(CHANNEL_LINK_ESTABLISHED | channel), 0));
    }
    echo(command, TAG_BEARER_DESCRIPTION, response);
    echo(command, TAG_BUFFER_SIZE, response);
}

static void close_channel(struct handset *handset, const struct proactive_command *command,
                          struct builder *response)
{
    const unsigned channel = (unsigned)command->destination - DEVICE_CHANNEL_BASE;
    if (channel > TOOLKIT_CHANNELS_MAX || (handset->open_channels & 1U << channel) == 0) {
        terminal_response_build(response, command,
                                SPAN_OF_BYTES(RESULT_CHANNEL_ERROR, CHANNEL_NOT_VALID));
        return;
    }
    handset->open_channels &= (uint8_t) ~(1U << channel);
    answer(command, RESULT_PERFORMED, response);
}

/* For commands that need no more than their duration or timer repeated. */
static void acknowledge(struct handset *handset, const struct proactive_command *command,
                        struct builder *response)
{
    (void)handset;
    answer(command, RESULT_PERFORMED, response);
    echo(command, TAG_DURATION, response);
    echo(command, TAG_TIMER_IDENTIFIER, response);
    if (command->type == PROACTIVE_TIMER_MANAGEMENT && command->qualifier != TIMER_START) {
        tlv_put(response, TAG_TIMER_VALUE, SPAN_OF_BYTES(0, 0, 0));
    }
}

static const struct performer {
    enum proactive_type type;
    bool for_the_framework; /* the card's own business, which a weary user does not stop */
    void (*perform)(struct handset *, const struct proactive_command *, struct builder *);
} performers[] = {
    {PROACTIVE_SET_UP_MENU, true, set_up_menu},
    {PROACTIVE_SET_UP_EVENT_LIST, true, set_up_event_list},
    {PROACTIVE_SEND_SHORT_MESSAGE, true, send_short_message},
    {PROACTIVE_POLL_INTERVAL, true, acknowledge},
    {PROACTIVE_POLLING_OFF, true, acknowledge},
    {PROACTIVE_DISPLAY_TEXT, false, display_text},
    {PROACTIVE_OPEN_CHANNEL, false, open_channel},
    {PROACTIVE_CLOSE_CHANNEL, false, close_channel},
    {PROACTIVE_TIMER_MANAGEMENT, false, acknowledge},
    {PROACTIVE_MORE_TIME, false, acknowledge},
};

static void handle(struct handset *handset, struct span fetched, bool weary,
                   struct builder *response)
{
    struct proactive_command command;
    if (!proactive_parse(fetched, &command)) {
        answer(&(struct proactive_command){0}, RESULT_NOT_UNDERSTOOD, response);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(performers); i++) {
        if (performers[i].type == command.type && (!weary || performers[i].for_the_framework)) {
            performers[i].perform(handset, &command, response);
            return;
        }
    }
    answer(&command, weary ? RESULT_ENDED_BY_USER : RESULT_BEYOND_CAPABILITIES, response);
}

void handset_perform(struct handset *handset, struct span fetched, struct builder *response)
{
    handle(handset, fetched, false, response);
}

void handset_decline(struct handset *handset, struct span fetched, struct builder *response)
{
    handle(handset, fetched, true, response);
}

void handset_menu(const struct handset *handset, struct menu *menu)
{
    if (!menu_parse(span_of(handset->menu_objects, handset->menu_length), menu)) {
        menu->count = 0;
    }
}

void handset_forget_output(struct handset *handset)
{
    handset->displayed_length = 0;
    handset->submitted_length = 0;
}
