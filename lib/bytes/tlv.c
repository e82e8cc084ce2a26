#include "lib/bytes/tlv.h"

enum {
    BER_LONG_FORM = 0x80,
    BER_LENGTH_BYTES_MAX = 2,
};

static size_t read_length(struct reader *reader, enum length_form form)
{
    if (form == LENGTH_WORD) {
        return reader_u16(reader);
    }
    const uint8_t first = reader_u8(reader);
    if (form == LENGTH_BYTE || first < BER_LONG_FORM) {
        return first;
    }
    const size_t size = (size_t)first - BER_LONG_FORM;
    if (size == 0 || size > BER_LENGTH_BYTES_MAX) {
        reader->failed = true;
    }
    return (size_t)reader_number(reader, size);
}

bool tlv_read(struct reader *reader, enum length_form form, struct tlv *tlv)
{
    const struct span start = reader->unread;
    tlv->tag = reader_u8(reader);
    tlv->value = reader_take(reader, read_length(reader, form));
    if (reader->failed) {
        reader->unread = start;
    }
    return !reader->failed;
}

void tlv_put(struct builder *builder, uint8_t tag, struct span value)
{
    builder_u8(builder, tag);
    builder_length(builder, LENGTH_BER, value.length);
    builder_put(builder, value);
}

struct open_field tlv_open(struct builder *builder, uint8_t tag, enum length_form form)
{
    builder_u8(builder, tag);
    return builder_open(builder, form);
}
