#include "lib/terminal/manager.h"

#include "lib/codec/management.h"
#include "lib/codec/status_word.h"
#include "lib/terminal/relief.h"

enum {
    SCRIPT_MAX = 2 * APDU_COMMAND_MAX
};

struct ota_packet manager_packet(const struct terminal *terminal, struct span script)
{
    return terminal_packet(terminal->config, terminal->config->traits->manager_tar, script);
}

bool manager_deliver(struct terminal *terminal, const struct ota_packet *packet,
                     struct manager_reply *reply, struct error *error)
{
    const struct ota_outcome *outcome = &reply->outcome;
    reply->withheld = reply->answered = false;
    reply->script = (struct script_reply){0};
    if (!ota_send(&terminal->ota, packet, &reply->outcome, error)) {
        guard_observe(&terminal->guard, packet->data, NULL);
        return false;
    }
    if (!ota_accepted(outcome)) {
        ota_describe_refusal(outcome, &reply->why_unanswered);
    } else if (!script_reply_parse(outcome->data, &reply->script)) {
        error_set(&reply->why_unanswered, "the receipt holds no command count and status word");
    } else {
        reply->answered = true;
    }
    guard_observe(&terminal->guard, packet->data, reply->answered ? &reply->script : NULL);
    return true;
}

static bool send_harmless(struct terminal *terminal, uint8_t key_version, uint8_t counter_mode,
                          struct manager_reply *reply, struct error *error)
{
    static const uint8_t get_resources[] = {CLA_PROPRIETARY, INS_GET_DATA, DATA_CARD_RESOURCES >> 8,
                                            DATA_CARD_RESOURCES & 0xFF, 0};
    struct ota_packet packet = manager_packet(terminal, SPAN_OF_ARRAY(get_resources));
    packet.key_version = key_version;
    if ((packet.spi1 & SPI1_COUNTER) < counter_mode) {
        packet.spi1 = (uint8_t)((packet.spi1 & ~SPI1_COUNTER) | counter_mode);
    }
    /* A card may keep silent about a wrong KIc key, which would then fail in case after case. */
    const struct key_set *set = terminal->ota.keys[key_version].set;
    if (set != NULL && set->cipher != CIPHER_NONE && ota_packet_uses_keys(&packet)) {
        packet.spi1 |= SPI1_CIPHERED;
    }
    return manager_deliver(terminal, &packet, reply, error);
}

static const char *remedy_for(const struct ota_outcome *outcome)
{
    switch (outcome->receipt == RECEIPT_VERIFIED ? outcome->status : PACKET_SECURITY_ERROR) {
    case PACKET_COUNTER_LOW:
    case PACKET_COUNTER_HIGH:
        return "the key set's `counter`";
    case PACKET_TAR_UNKNOWN:
        return "the manager's `tar`";
    case PACKET_SECURITY_INSUFFICIENT:
        return "`spi`";
    default:
        return "the keys, their algorithm and `spi`";
    }
}

bool manager_prove_keys(struct terminal *terminal, uint8_t key_version, struct error *error)
{
    const struct ota_keys *keys = &terminal->ota.keys[key_version];
    if (keys->proven) {
        return true;
    }
    /* AES may only be used with a checked counter (TS 102 225 5.1.2). */
    const bool aes = keys->set != NULL && keys->set->cipher == CIPHER_AES_CBC;
    struct manager_reply reply;
    if (!send_harmless(terminal, key_version, aes ? SPI1_COUNTER_HIGHER : 0, &reply, error)) {
        return false;
    }
    return ota_accepted(&reply.outcome) ||
           FAIL(error,
                "the card did not accept key set %u: %s. It was tried once, since cards lock "
                "after a few failures; check %s in the profile before you try again",
                key_version, reply.why_unanswered.message, remedy_for(&reply.outcome));
}

bool manager_align_counter(struct terminal *terminal, uint8_t key_version, bool *aligned,
                           struct error *error)
{
    const struct ota_keys *keys = &terminal->ota.keys[key_version];
    struct manager_reply reply;
    if (!keys->counter_in_step &&
        !send_harmless(terminal, key_version, SPI1_COUNTER_HIGHER, &reply, error)) {
        return false;
    }
    *aligned = keys->counter_in_step;
    return true;
}

bool manager_send_packet(struct terminal *terminal, const struct ota_packet *packet,
                         struct manager_reply *reply, struct error *error)
{
    if (!guard_permits_script(&terminal->guard, packet->data, &reply->why_unanswered)) {
        reply->withheld = true;
        reply->answered = false;
        return true;
    }
    return (!guard_needs_relief(&terminal->guard, packet->data) || relief_give(terminal, error)) &&
           manager_deliver(terminal, packet, reply, error);
}

bool manager_send(struct terminal *terminal, const struct apdu *command,
                  struct manager_reply *reply, struct error *error)
{
    uint8_t storage[SCRIPT_MAX];
    struct builder script = BUILDER_OF_ARRAY(storage);
    apdu_build_with_p3(&script, command);
    if (command->data.length > 0 && command->le != 0 && terminal->retrieval != RETRIEVAL_AT_ONCE) {
        static const uint8_t classes[] = {[RETRIEVAL_IN_CLASS_00] = CLA_ISO,
                                          [RETRIEVAL_IN_CLASS_A0] = CLA_SIM,
                                          [RETRIEVAL_IN_CLASS_80] = CLA_PROPRIETARY};
        apdu_build_with_p3(
            &script, &(struct apdu){.cla = classes[terminal->retrieval], .ins = INS_GET_RESPONSE});
    }
    if (script.failed) {
        reply->withheld = true;
        reply->answered =
            FAIL(&reply->why_unanswered, "%zu bytes do not fit one command", command->data.length);
        return true;
    }
    const struct ota_packet packet = manager_packet(terminal, builder_span(&script));
    return manager_send_packet(terminal, &packet, reply, error);
}

bool manager_succeeded(const struct manager_reply *reply)
{
    return reply->answered && sw_is_success(reply->script.sw);
}

bool manager_deleted(const struct manager_reply *reply)
{
    return manager_succeeded(reply) || (reply->answered && reply->script.sw == SW_WARNING);
}

bool manager_require(const struct manager_reply *reply, const char *what, struct error *error)
{
    if (!reply->answered) {
        return FAIL(error, "%s: %s", what, reply->why_unanswered.message);
    }
    return manager_succeeded(reply) ||
           FAIL(error, "%s: the card answered %04X", what, reply->script.sw);
}
