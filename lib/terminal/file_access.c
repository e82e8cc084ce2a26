#include "lib/terminal/file_access.h"

#include "lib/codec/status_word.h"

enum {
    SELECT_WITHOUT_DATA = 0x0C, /* P2 on a UICC */
    SW_SIM_RETRIED = 0x9200,    /* 92 0X: success after X retries (TS 51.011 9.4.3) */
};

static bool select_and_send(struct session *session, const struct file_path *path,
                            struct apdu command, struct response *response, struct error *error)
{
    const bool sim = session->cla == CLA_SIM;
    command.cla = sim ? CLA_SIM : CLA_ISO;
    for (size_t i = 0; i < path->depth; i++) {
        const struct apdu select = {
            .cla = command.cla,
            .ins = INS_SELECT,
            .p2 = sim ? 0 : SELECT_WITHOUT_DATA,
            .data = SPAN_OF_BYTES((uint8_t)(path->ids[i] >> 8), (uint8_t)path->ids[i]),
        };
        if (!session_send(session, &select, response, error)) {
            return false;
        }
        if (!sw_is_success(response->sw)) {
            return true;
        }
    }
    return session_send(session, &command, response, error);
}

bool file_access_read(struct session *session, const struct file_path *path, uint8_t length,
                      struct response *response, struct error *error)
{
    const struct apdu read = {.ins = INS_READ_BINARY, .le = length};
    return select_and_send(session, path, read, response, error);
}

bool file_access_update(struct session *session, const struct file_path *path, struct span data,
                        struct response *response, struct error *error)
{
    const struct apdu update = {.ins = INS_UPDATE_BINARY, .data = data};
    if (!select_and_send(session, path, update, response, error)) {
        return false;
    }
    if ((response->sw & 0xFFF0) == SW_SIM_RETRIED) {
        response->sw = SW_OK;
    }
    return true;
}
