#include "lib/terminal/probe_client.h"

#include "lib/codec/status_word.h"

static void take_report(struct span bytes, const struct probe_request *request,
                        struct probe_answer *answer)
{
    answer->answered = probe_report_parse(bytes, request, &answer->report) ||
                       FAIL(&answer->why_unanswered, "what came back is not its report");
}

static bool send_request(struct terminal *terminal, uint32_t tar,
                         const struct probe_request *request, bool with_receipt,
                         struct ota_outcome *outcome, struct error *error)
{
    uint8_t storage[PROBE_REQUEST_MAX];
    struct builder data = BUILDER_OF_ARRAY(storage);
    builder_u8(&data, PROBE_MARK);
    probe_request_write(&data, request);
    struct ota_packet packet = terminal_packet(terminal->config, tar, builder_span(&data));
    if (!with_receipt) {
        packet.spi2 = 0;
    }
    return ota_send(&terminal->ota, &packet, outcome, error);
}

bool probe_ask_by_packet(struct terminal *terminal, uint32_t tar,
                         const struct probe_request *request, struct probe_answer *answer,
                         struct error *error)
{
    static const struct probe_request repeat = {.operation = PROBE_REPEAT_REPORT};
    const bool proactive =
        request->operation == PROBE_OPEN_CHANNEL || request->operation == PROBE_CLOSE_CHANNEL;
    struct ota_outcome outcome;
    answer->answered = answer->rejected = false;
    if (!send_request(terminal, tar, request, !proactive, &outcome, error) ||
        (proactive && !send_request(terminal, tar, &repeat, true, &outcome, error))) {
        return false;
    }
    answer->rejected = !proactive && ota_rejected(&outcome);
    if (ota_accepted(&outcome)) {
        take_report(outcome.data, request, answer);
    } else {
        ota_describe_refusal(&outcome, &answer->why_unanswered);
    }
    return true;
}

bool probe_ask_by_selection(struct terminal *terminal, struct span aid,
                            const struct probe_request *request, struct probe_answer *answer,
                            struct error *error)
{
    uint8_t storage[PROBE_REQUEST_MAX];
    struct builder data = BUILDER_OF_ARRAY(storage);
    probe_request_write(&data, request);
    const struct apdu command = {.cla = CLA_PROPRIETARY,
                                 .ins = PROBE_INSTRUCTION,
                                 .p1 = PROBE_MARK,
                                 .data = builder_span(&data),
                                 .le = APDU_RESPONSE_DATA_MAX};
    struct response response;
    answer->answered = answer->rejected = false;
    if (!session_select_applet(&terminal->session, aid, &response, error)) {
        return false;
    }
    if (!sw_is_success(response.sw)) {
        error_set(&answer->why_unanswered, "SELECT gave %04X", response.sw);
        return true;
    }
    if (!transport_exchange(&terminal->session.transport, &command, &response, error)) {
        return false;
    }
    if (sw_is_success(response.sw)) {
        take_report(response_data(&response), request, answer);
    } else {
        error_set(&answer->why_unanswered, "the request gave %04X", response.sw);
    }
    return true;
}
