/*
 * Reads big-endian fields from a span. A read past the end consumes nothing, gives zero or the
 * empty span, and leaves the reader failed for good: read a whole structure, then check once.
 */
#ifndef SIMPROOF_BYTES_READER_H
#define SIMPROOF_BYTES_READER_H

#include "lib/bytes/span.h"

struct reader {
    struct span unread; /* after a failure: from the field that did not fit */
    bool failed;
};

static inline struct reader reader_of(struct span span)
{
    return (struct reader){span, false};
}

uint8_t reader_u8(struct reader *reader);
uint16_t reader_u16(struct reader *reader);

/* An unsigned number of up to eight bytes. */
uint64_t reader_number(struct reader *reader, size_t size);

struct span reader_take(struct reader *reader, size_t count);
struct span reader_rest(struct reader *reader);

/* One length byte, then the value. */
struct span reader_lv(struct reader *reader);

/* Not failed, and bytes remain. */
bool reader_has_more(const struct reader *reader);

/* Not failed, and no byte remains. */
bool reader_done(const struct reader *reader);

#endif
