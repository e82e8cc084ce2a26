/* The access domain in CA. */
#include "lib/card/manager/grant_request.h"

enum {
    SW_FUNCTION_NOT_SUPPORTED = 0x6A81,
    DOMAIN_RFU_LAST = 0x7F,
    RIGHTS_BELOW_RESERVED_BIT = 0x07,
};

static bool is_supported(const struct request *request, uint8_t parameter)
{
    return parameter == ACCESS_DOMAIN_FULL || parameter == ACCESS_DOMAIN_NONE ||
           (parameter == ACCESS_DOMAIN_APDU && request->options->access_bitmap_size > 0);
}

static uint16_t refuse_unsupported(const struct card *card, uint8_t parameter)
{
    const bool is_rfu = parameter > ACCESS_DOMAIN_UICC && parameter <= DOMAIN_RFU_LAST;
    if ((card_has(card, DEFECT_RFU_DOMAIN_ACCEPTED) && is_rfu) ||
        (card_has(card, DEFECT_DOMAIN_02_ACCEPTED) && parameter == ACCESS_DOMAIN_UICC)) {
        return SW_OK;
    }
    const uint16_t sw =
        card_has(card, DEFECT_DOMAIN_WRONG_WORD) ? SW_FUNCTION_NOT_SUPPORTED : SW_WRONG_DATA;
    return REFUSE(card, sw, "access domain %02X is not supported", parameter);
}

static size_t data_size(const struct request *request, uint8_t parameter)
{
    return parameter == ACCESS_DOMAIN_APDU ? request->options->access_bitmap_size : 0;
}

/* The high byte comes first. The upper half of the long form has no condition of a SIM. */
static uint16_t rights_of_bitmap(const struct card *card, struct span data)
{
    struct reader bitmap = reader_of(data);
    unsigned rights = (uint16_t)reader_number(&bitmap, data.length);
    if (card_has(card, DEFECT_BITMAP_LOW_BYTE_FIRST)) {
        rights = data.data[0] | (unsigned)data.data[1] << 8;
    }
    if (card_has(card, DEFECT_BITMAP_ADM_SHIFTED)) {
        const unsigned low = rights & RIGHTS_BELOW_RESERVED_BIT;
        rights = low | (rights - low) << 1;
    }
    if (card_has(card, DEFECT_BITMAP_ALWAYS_IMPLIED)) {
        rights |= 1U << CONDITION_ALWAYS;
    }
    return card_has(card, DEFECT_BITMAP_ONE_BYTE) ? (uint8_t)rights : (uint16_t)rights;
}

uint16_t grant_file_access(const struct request *request, struct toolkit_grant *grant)
{
    struct reader domain = reader_of(request->fields->value[FIELD_ACCESS_DOMAIN]);
    const uint8_t parameter = reader_u8(&domain);
    const struct span data = reader_rest(&domain);
    grant->access_domain = parameter;
    if (!is_supported(request, parameter)) {
        return refuse_unsupported(request->card, parameter);
    }
    if (data.length != data_size(request, parameter)) {
        return REFUSE(request->card, SW_WRONG_DATA,
                      "access domain %02X takes %zu data bytes, not %zu", parameter,
                      data_size(request, parameter), data.length);
    }
    if (parameter == ACCESS_DOMAIN_APDU) {
        grant->file_rights = rights_of_bitmap(request->card, data);
    } else {
        grant->file_rights = parameter == ACCESS_DOMAIN_FULL ? RIGHTS_ALL : RIGHTS_NONE;
    }
    return SW_OK;
}
