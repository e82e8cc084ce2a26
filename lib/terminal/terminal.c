#include "lib/terminal/terminal.h"

#include "lib/bytes/hex.h"
#include "lib/codec/status_word.h"
#include "lib/terminal/file_access.h"

enum {
    FIRST_INSTANCE_TAG = 0x10 /* clear of the last bytes of the probe's own AIDs */
};

bool terminal_open(struct terminal *terminal, struct link *link,
                   const struct terminal_config *config, struct error *error)
{
    *terminal = (struct terminal){
        .config = config,
        .session = {.transport = {.link = link}, .cla = config->traits->cla},
        .guard = {.allowed = config->allowed_hazards, .own_prefix = config->aid_prefix},
    };
    guard_note_resident(&terminal->guard, &config->traits->manager_aid);
    return ota_open(&terminal->ota, &terminal->session, config->traits, error);
}

void terminal_close(struct terminal *terminal)
{
    ota_close(&terminal->ota);
}

void terminal_set_trace(struct terminal *terminal, struct trace *trace)
{
    terminal->session.transport.trace = trace;
}

static bool wrong_card(const char *what, struct span found, struct error *error)
{
    struct text hex = {0};
    hex_format(&hex, found);
    error_set(error,
              "this is not the card that the profile describes: its %s is %s. No key was tried; "
              "give this card's own profile with --profile",
              what, text_string(&hex));
    text_free(&hex);
    return false;
}

static bool check_atr(const struct terminal *terminal, struct error *error)
{
    const struct terminal_config *config = terminal->config;
    const struct link_session *link = &terminal->session.transport.session;
    const struct span atr = span_of(link->atr, link->atr_length);
    for (size_t i = 0; i < config->atr_count; i++) {
        if (span_equal(config->atrs[i], atr)) {
            return true;
        }
    }
    return config->atr_count == 0 || wrong_card("ATR", atr, error);
}

static bool check_iccid(struct terminal *terminal, struct error *error)
{
    static const struct file_path path = {{FILE_ID_MF, FILE_ID_ICCID}, 2};
    const struct span pinned = terminal->config->traits->iccid;
    struct response response;
    if (pinned.length == 0) {
        return true;
    }
    if (!file_access_read(&terminal->session, &path, ICCID_SIZE, &response, error)) {
        return false;
    }
    if (!sw_is_success(response.sw)) {
        return FAIL(error, "the profile pins an ICCID, but reading it gave %04X. No key was tried",
                    response.sw);
    }
    if (span_equal(response_data(&response), pinned)) {
        return true;
    }
    /* The file holds the digits of each byte in reverse (TS 51.011 10.1.1). */
    for (size_t i = 0; i < response.length; i++) {
        response.data[i] = (uint8_t)(response.data[i] << 4 | response.data[i] >> 4);
    }
    return wrong_card("ICCID", response_data(&response), error);
}

bool terminal_identify(struct terminal *terminal, struct error *error)
{
    const bool started = session_restart(&terminal->session, error);
    /* The wrong card is the better explanation of a refused TERMINAL PROFILE. */
    return !terminal->session.transport.lost && check_atr(terminal, error) && started &&
           check_iccid(terminal, error);
}

bool terminal_can_manage(const struct terminal *terminal)
{
    return !terminal->session.transport.lost && !terminal->ota.keys_refused &&
           terminal->ota.keys[terminal->config->key_version].proven;
}

struct aid terminal_instance_aid(const struct terminal_config *config, size_t index)
{
    struct aid aid = {.length = AID_SIZE_MAX};
    struct builder bytes = BUILDER_OF_ARRAY(aid.bytes);
    builder_put(&bytes, aid_span(&config->aid_prefix));
    builder_number(&bytes, config->first_tar + index, TAR_SIZE);
    builder_u8(&bytes, (uint8_t)(FIRST_INSTANCE_TAG + index));
    return aid;
}

struct ota_packet terminal_packet(const struct terminal_config *config, uint32_t tar,
                                  struct span data)
{
    return (struct ota_packet){tar, config->spi1, config->spi2, config->key_version, data};
}
