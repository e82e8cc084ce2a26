#include "tests/terminal/stage.h"

static void answer_packet(struct stage *stage, const struct line *line, struct span command,
                          struct builder *answer)
{
    struct packet_keys *keys = stage->terminal.ota.keys[1].prepared;
    struct apdu apdu;
    struct tlv envelope = {0};
    struct tlv tpdu = {0};
    struct sms sms = {0};
    struct command_packet packet = {0};
    struct error error;
    uint8_t storage[PACKET_SIZE_MAX];
    struct builder clear = BUILDER_OF_ARRAY(storage);
    CU_ASSERT(apdu_parse(command, &apdu) && apdu.ins == INS_ENVELOPE);
    struct reader reader = reader_of(apdu.data);
    CU_ASSERT(tlv_read(&reader, LENGTH_BER, &envelope) &&
              toolkit_find(envelope.value, TAG_SMS_TPDU, 1, &tpdu) &&
              sms_deliver_parse(tpdu.value, &sms));
    ASSERT_NUMBER(command_packet_open(keys, sms.part.payload, &clear, &packet), PACKET_OK);
    ASSERT_BYTES(span_first(packet.data, line->cue.length), line->cue);
    stage->last_header = packet.header;

    const struct response_packet receipt = {
        .tar = packet.header.tar, .counter = packet.header.counter, .data = line->answer};
    CU_ASSERT(response_packet_seal(keys, &packet.header, &receipt, answer, &error));
    builder_put(answer, hex("9000"));
}

static bool transmit(struct link *link, struct span command, struct builder *answer,
                     struct error *error)
{
    struct stage *stage = (struct stage *)link;
    if (stage->next_line == stage->line_count) {
        ASSERT_HEX(command, "");
        return FAIL(error, "the card has no more lines");
    }
    struct line *line = &stage->lines[stage->next_line];
    if (--line->times == 0) {
        stage->next_line++;
    }
    if (line->in_packet) {
        answer_packet(stage, line, command, answer);
    } else {
        ASSERT_BYTES(span_first(command, line->cue.length), line->cue);
        builder_put(answer, line->answer);
    }
    return true;
}

static bool reset(struct link *link, struct link_session *session, struct error *error)
{
    (void)error;
    struct stage *stage = (struct stage *)link;
    stage->resets++;
    *session = (struct link_session){{0x3B, 0x00}, 2, stage->protocol};
    return true;
}

void stage_open(struct stage *stage, uint8_t cla, enum protocol protocol)
{
    *stage = (struct stage){
        .link = {.name = "stage", .reset = reset, .transmit = transmit},
        .protocol = protocol,
        .key_set = {.version = 1, .cipher = CIPHER_3DES2_CBC, .mac = CHECKSUM_3DES2_MAC},
        .traits = {.cla = cla, .key_sets = &stage->key_set, .key_set_count = 1},
        .config = {.traits = &stage->traits,
                   .key_version = 1,
                   .spi1 = 0x12,
                   .spi2 = 0x09,
                   .load_block_size = 4,
                   .first_tar = STAGE_FIRST_TAR},
    };
    stage->key_set.kic.length = stage->key_set.kid.length = 16;
    for (uint8_t i = 0; i < 16; i++) {
        stage->key_set.kic.bytes[i] = i;
        stage->key_set.kid.bytes[i] = (uint8_t)(0x10 + i);
    }
    REQUIRE(aid_from(hex(OWN_PREFIX), &stage->config.aid_prefix));
    REQUIRE(aid_from(hex("A000000003000000"), &stage->traits.manager_aid));
    REQUIRE(terminal_open(&stage->terminal, &stage->link, &stage->config, &stage->error));
    stage->terminal.session.transport.session.protocol = protocol;
    stage->terminal.session.started = true;
    stage->terminal.ota.keys[1].proven = true;
}

void stage_close(struct stage *stage)
{
    ASSERT_NUMBER(stage->next_line, stage->line_count);
    terminal_close(&stage->terminal);
}

void on_wire_times(struct stage *stage, unsigned times, const char *cue, const char *answer)
{
    REQUIRE(stage->line_count < STAGE_LINES_MAX);
    stage->lines[stage->line_count++] = (struct line){hex(cue), hex(answer), times, false};
}

void on_wire(struct stage *stage, const char *cue, const char *answer)
{
    on_wire_times(stage, 1, cue, answer);
}

void in_packet(struct stage *stage, const char *cue, const char *answer)
{
    on_wire(stage, cue, answer);
    stage->lines[stage->line_count - 1].in_packet = true;
}
