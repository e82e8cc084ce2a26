#include "lib/card/transport.h"

#include "lib/card/log.h"
#include "lib/codec/status_word.h"

enum {
    CLA_SECURED = 0x84
};

bool transport_is_get_response(const struct apdu *apdu)
{
    return apdu->ins == INS_GET_RESPONSE && (apdu->cla == CLA_ISO || apdu->cla == CLA_PROPRIETARY ||
                                             apdu->cla == CLA_SECURED || apdu->cla == CLA_SIM);
}

uint16_t transport_refuse_le(const struct card_log *log, const struct apdu *apdu, size_t available)
{
    const uint8_t sw1 = apdu->cla == CLA_SIM ? SW1_WRONG_LENGTH : SW1_CORRECT_LENGTH;
    return log_refusal(log, sw_of(sw1, (uint8_t)available),
                       "instruction %02X asks for %u bytes, and there are %zu", apdu->ins, apdu->le,
                       available);
}

static uint16_t announce(const struct transport *transport, uint8_t cla)
{
    const uint8_t sw1 = cla == CLA_SIM ? SW1_SIM_DATA_WAITING : SW1_DATA_WAITING;
    return sw_of(sw1, (uint8_t)transport->waiting.length);
}

uint16_t transport_answer(struct transport *transport, const struct apdu *apdu, struct span data,
                          uint16_t sw, struct builder *answer)
{
    /* T=0 carries data in one direction only. */
    if (data.length == 0 || (apdu->data.length == 0 && apdu->le == data.length)) {
        builder_put(answer, data);
        return sw;
    }
    struct builder kept = BUILDER_OF_ARRAY(transport->data);
    builder_put(&kept, data);
    transport->waiting = builder_span(&kept);
    if (sw != SW_WARNING) {
        transport->closing_sw = sw;
        return announce(transport, apdu->cla);
    }
    transport->closing_sw = SW_OK;
    return apdu->cla == CLA_SIM ? sw_of(SW1_SIM_DOWNLOAD_ERROR, (uint8_t)data.length) : SW_WARNING;
}

uint16_t transport_get_response(struct transport *transport, const struct apdu *apdu,
                                struct builder *answer)
{
    const struct card_log *log = &transport->config->log;
    if (apdu->p1 != 0 || apdu->p2 != 0) {
        return log_refusal(log, apdu->cla == CLA_SIM ? SW_WRONG_PARAMETERS : SW_WRONG_P1_P2,
                           "GET RESPONSE takes P1 = P2 = 00");
    }
    if (transport->waiting.length == 0) {
        return log_refusal(log, SW_TECHNICAL_PROBLEM, "GET RESPONSE, but no data is waiting");
    }
    if (apdu->le == 0 || apdu->le > transport->waiting.length) {
        return transport_refuse_le(log, apdu, transport->waiting.length);
    }
    builder_put(answer, span_first(transport->waiting, apdu->le));
    transport->waiting = span_from(transport->waiting, apdu->le);
    /* A SIM lets the terminal take just the start of an answer. */
    if (apdu->cla == CLA_SIM) {
        transport_discard(transport);
    }
    return transport->waiting.length > 0 ? announce(transport, apdu->cla) : transport->closing_sw;
}

void transport_discard(struct transport *transport)
{
    transport->waiting = (struct span){0};
}
