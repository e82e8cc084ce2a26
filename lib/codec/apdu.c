#include "lib/codec/apdu.h"

#include "lib/codec/management.h"

static struct apdu read_header(struct reader *reader)
{
    struct apdu apdu = {0};
    apdu.cla = reader_u8(reader);
    apdu.ins = reader_u8(reader);
    apdu.p1 = reader_u8(reader);
    apdu.p2 = reader_u8(reader);
    return apdu;
}

static uint16_t read_le(struct reader *reader)
{
    const uint8_t le = reader_u8(reader);
    return le != 0 ? le : APDU_RESPONSE_DATA_MAX;
}

bool apdu_parse(struct span bytes, struct apdu *apdu)
{
    struct reader reader = reader_of(bytes);
    *apdu = read_header(&reader);
    if (bytes.length > APDU_HEADER_SIZE) {
        apdu->data = reader_lv(&reader);
        if (apdu->data.length == 0) {
            return false; /* Lc = 00 would start an extended length */
        }
    }
    if (reader_has_more(&reader)) {
        apdu->le = read_le(&reader);
    }
    return reader_done(&reader);
}

static void put_up_to_le(struct builder *out, const struct apdu *apdu)
{
    builder_put(out, SPAN_OF_BYTES(apdu->cla, apdu->ins, apdu->p1, apdu->p2));
    if (apdu->data.length > 0) {
        builder_lv(out, apdu->data);
    }
}

static void put_le(struct builder *out, uint16_t le)
{
    builder_length(out, LENGTH_BYTE, le == APDU_RESPONSE_DATA_MAX ? 0 : le);
}

void apdu_build(struct builder *out, const struct apdu *apdu)
{
    put_up_to_le(out, apdu);
    if (apdu->le > 0) {
        put_le(out, apdu->le);
    }
}

void apdu_build_with_p3(struct builder *out, const struct apdu *apdu)
{
    put_up_to_le(out, apdu);
    if (apdu->data.length == 0) {
        put_le(out, apdu->le);
    }
}

static bool only_returns_data(const struct apdu *apdu)
{
    if (apdu->ins == INS_GET_DATA) {
        return (apdu->p1 << 8 | apdu->p2) != DATA_MENU_PARAMETERS;
    }
    return apdu->ins == INS_GET_RESPONSE || apdu->ins == INS_READ_BINARY ||
           apdu->ins == INS_READ_RECORD;
}

bool apdu_read_scripted(struct reader *script, struct apdu *apdu)
{
    *apdu = read_header(script);
    if (only_returns_data(apdu)) {
        apdu->le = read_le(script);
    } else {
        apdu->data = reader_lv(script);
    }
    return !script->failed;
}

bool script_reply_parse(struct span bytes, struct script_reply *reply)
{
    struct reader reader = reader_of(bytes);
    reply->executed = reader_u8(&reader);
    reply->sw = reader_u16(&reader);
    reply->data = reader_rest(&reader);
    return !reader.failed;
}

void script_reply_build(struct builder *out, const struct script_reply *reply)
{
    builder_u8(out, reply->executed);
    builder_u16(out, reply->sw);
    builder_put(out, reply->data);
}
