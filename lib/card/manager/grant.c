#include "lib/card/manager/grant.h"

#include "lib/card/state.h"

enum {
    CHANNELS_BY_DEFAULT = 1 /* the issuer's choice, where CA does not say */
};

struct request {
    const struct card *card;
    const struct card_options *options;
    const struct install_fields *fields;
};

static uint8_t byte_of(const struct request *request, enum install_field field)
{
    return (uint8_t)install_number(request->fields, field);
}

static bool access_domain_is_supported(const struct request *request, uint8_t parameter)
{
    return parameter == ACCESS_DOMAIN_FULL || parameter == ACCESS_DOMAIN_NONE ||
           (parameter == ACCESS_DOMAIN_APDU && request->options->access_bitmap_size > 0);
}

static size_t access_data_size(const struct request *request, uint8_t parameter)
{
    return parameter == ACCESS_DOMAIN_APDU ? request->options->access_bitmap_size : 0;
}

/* The bit map comes high byte first. The upper half of its long form has no condition of a SIM. */
static uint16_t rights_of(uint8_t parameter, struct span data)
{
    if (parameter == ACCESS_DOMAIN_APDU) {
        struct reader bitmap = reader_of(data);
        return (uint16_t)reader_number(&bitmap, data.length);
    }
    return parameter == ACCESS_DOMAIN_FULL ? RIGHTS_ALL : RIGHTS_NONE;
}

static uint16_t grant_file_access(const struct request *request, struct toolkit_grant *grant)
{
    struct reader domain = reader_of(request->fields->value[FIELD_ACCESS_DOMAIN]);
    const uint8_t parameter = reader_u8(&domain);
    const struct span data = reader_rest(&domain);
    if (!access_domain_is_supported(request, parameter)) {
        return REFUSE(request->card, SW_WRONG_DATA, "access domain %02X is not supported",
                      parameter);
    }
    if (data.length != access_data_size(request, parameter)) {
        return REFUSE(request->card, SW_WRONG_DATA,
                      "access domain %02X takes %zu data bytes, not %zu", parameter,
                      access_data_size(request, parameter), data.length);
    }
    grant->file_rights = rights_of(parameter, data);
    return SW_OK;
}

static uint16_t grant_timers(const struct request *request, struct toolkit_grant *grant)
{
    grant->timers = byte_of(request, FIELD_TIMERS);
    if (grant->timers > TOOLKIT_TIMERS_MAX &&
        !(card_has(request->card, DEFECT_TIMERS_SIGNED) && grant->timers > INT8_MAX)) {
        return REFUSE(request->card, SW_WRONG_DATA, "%u timers are more than %d", grant->timers,
                      TOOLKIT_TIMERS_MAX);
    }
    return SW_OK;
}

static uint16_t grant_channels(const struct request *request, struct toolkit_grant *grant)
{
    const uint8_t channels = request->fields->present[FIELD_CHANNELS]
                                 ? byte_of(request, FIELD_CHANNELS)
                                 : CHANNELS_BY_DEFAULT;
    if (channels > TOOLKIT_CHANNELS_MAX) {
        return REFUSE(request->card, SW_WRONG_DATA, "%u channels are more than %d", channels,
                      TOOLKIT_CHANNELS_MAX);
    }
    grant->channels = request->options->channels ? channels : 0;
    return SW_OK;
}

/* A level that the card could not enforce is refused. An empty or absent one checks nothing. */
static uint16_t grant_security_level(const struct request *request, struct toolkit_grant *grant)
{
    struct reader level = reader_of(request->fields->value[FIELD_MSL]);
    if (!reader_has_more(&level)) {
        return SW_OK;
    }
    const uint8_t parameter = reader_u8(&level);
    if (parameter != MSL_MINIMUM_SPI1 || !request->options->minimum_spi1) {
        return REFUSE(request->card, SW_WRONG_DATA, "MSL parameter %02X is not supported",
                      parameter);
    }
    grant->minimum_spi1 = reader_u8(&level);
    if (!reader_done(&level)) {
        return REFUSE(request->card, SW_WRONG_DATA, "the minimum SPI1 takes one data byte");
    }
    return SW_OK;
}

/* By an instance in any state, or by an earlier entry of this command. */
static bool identifier_is_taken(const struct request *request, const struct toolkit_grant *grant,
                                uint8_t identifier)
{
    return registry_identifier_holder(&request->card->registry, identifier) != NULL ||
           grant_has_identifier(grant, identifier);
}

static uint16_t choose_identifier(const struct request *request, const struct toolkit_grant *grant,
                                  uint8_t *identifier)
{
    for (unsigned value = MENU_IDENTIFIER_FRAMEWORK_FIRST; value <= UINT8_MAX; value++) {
        if (!identifier_is_taken(request, grant, (uint8_t)value)) {
            *identifier = (uint8_t)value;
            return SW_OK;
        }
    }
    return REFUSE(request->card, SW_WRONG_DATA, "no item identifier from 80 up is free");
}

static uint16_t check_identifier(const struct request *request, const struct toolkit_grant *grant,
                                 uint8_t identifier)
{
    if (identifier > MENU_IDENTIFIER_ISSUER_LAST) {
        return REFUSE(request->card, SW_WRONG_DATA,
                      "item identifier %02X is in the framework's range", identifier);
    }
    if (identifier_is_taken(request, grant, identifier)) {
        return REFUSE(request->card, SW_WRONG_DATA, "item identifier %02X is taken", identifier);
    }
    return SW_OK;
}

static uint16_t grant_menu_entries(const struct request *request, struct toolkit_grant *grant)
{
    struct reader pairs = reader_of(request->fields->value[FIELD_MENU]);
    while (reader_has_more(&pairs)) {
        const uint8_t position = reader_u8(&pairs);
        uint8_t identifier = reader_u8(&pairs);
        const uint16_t sw = identifier == MENU_IDENTIFIER_ANY
                                ? choose_identifier(request, grant, &identifier)
                                : check_identifier(request, grant, identifier);
        if (sw != SW_OK) {
            return sw;
        }
        grant->entries[grant->entry_count].position = position;
        grant->entries[grant->entry_count++].identifier = identifier;
    }
    return SW_OK;
}

static uint16_t grant_tar(const struct request *request, struct toolkit_grant *grant, uint32_t tar)
{
    const struct card *card = request->card;
    if (tar == card->config.traits->manager_tar || grant_has_tar(grant, tar) ||
        registry_tar_holder(&card->registry, tar) != NULL) {
        return REFUSE(card, SW_WRONG_DATA, "TAR %06X is in use", (unsigned)tar);
    }
    grant->tars[grant->tar_count++] = tar;
    return SW_OK;
}

/* A list that is not empty takes the place of the TAR in the instance AID. */
static uint16_t grant_tars(const struct request *request, struct toolkit_grant *grant)
{
    if (request->fields->present[FIELD_TARS] && !request->options->tar_list) {
        return REFUSE(request->card, SW_WRONG_DATA,
                      "CA goes on after the MSL, and the card takes no TAR list");
    }
    struct reader list = reader_of(request->fields->value[FIELD_TARS]);
    if (!reader_has_more(&list)) {
        struct aid aid;
        uint32_t tar = 0;
        const bool has_tar =
            aid_from(request->fields->value[FIELD_INSTANCE], &aid) && aid_tar(&aid, &tar);
        return has_tar ? grant_tar(request, grant, tar) : SW_OK;
    }
    uint16_t sw = SW_OK;
    while (sw == SW_OK && reader_has_more(&list)) {
        sw = grant_tar(request, grant, (uint32_t)reader_number(&list, TAR_SIZE));
    }
    return sw;
}

uint16_t grant_decide(const struct card *card, const struct install_fields *fields,
                      struct toolkit_grant *grant)
{
    static uint16_t (*const rules[])(const struct request *, struct toolkit_grant *) = {
        grant_file_access, grant_timers,         grant_menu_entries,
        grant_channels,    grant_security_level, grant_tars,
    };
    const struct request request = {card, &card->config.traits->options, fields};
    *grant = (struct toolkit_grant){.present = fields->present[FIELD_TOOLKIT],
                                    .priority = byte_of(&request, FIELD_PRIORITY),
                                    .text_length = byte_of(&request, FIELD_TEXT_LENGTH)};
    uint16_t sw = SW_OK;
    for (size_t i = 0; grant->present && sw == SW_OK && i < COUNT_OF(rules); i++) {
        sw = rules[i](&request, grant);
    }
    return sw;
}
