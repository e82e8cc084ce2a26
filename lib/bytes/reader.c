#include "lib/bytes/reader.h"

struct span reader_take(struct reader *reader, size_t count)
{
    if (reader->failed || count > reader->unread.length) {
        reader->failed = true;
        return span_first(reader->unread, 0);
    }
    const struct span taken = span_first(reader->unread, count);
    reader->unread = span_from(reader->unread, count);
    return taken;
}

uint64_t reader_number(struct reader *reader, size_t size)
{
    const struct span bytes = reader_take(reader, size);
    uint64_t number = 0;
    for (size_t i = 0; i < bytes.length; i++) {
        number = number << 8 | bytes.data[i];
    }
    return number;
}

uint8_t reader_u8(struct reader *reader)
{
    return (uint8_t)reader_number(reader, 1);
}

uint16_t reader_u16(struct reader *reader)
{
    return (uint16_t)reader_number(reader, 2);
}

struct span reader_rest(struct reader *reader)
{
    return reader_take(reader, reader->unread.length);
}

struct span reader_lv(struct reader *reader)
{
    const struct span start = reader->unread;
    const struct span value = reader_take(reader, reader_u8(reader));
    if (reader->failed) {
        reader->unread = start;
    }
    return value;
}

bool reader_has_more(const struct reader *reader)
{
    return !reader->failed && reader->unread.length > 0;
}

bool reader_done(const struct reader *reader)
{
    return !reader->failed && reader->unread.length == 0;
}
