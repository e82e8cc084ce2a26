#include "lib/codec/atr.h"

#include "lib/bytes/reader.h"

enum {
    TS_DIRECT = 0x3B,
    TS_INVERSE = 0x3F,
    TA_FOLLOWS = 0x10,
    TD_FOLLOWS = 0x80,
    LOW_NIBBLE = 0x0F, /* of T0: the number of historical bytes; of TD: a protocol */
};

/* Reads the interface bytes that T0 or a TD announces. Gives the next TD, or 0 without one. */
static uint8_t read_group(struct reader *reader, uint8_t indicator)
{
    for (unsigned bit = TA_FOLLOWS; bit < TD_FOLLOWS; bit <<= 1) {
        if ((indicator & bit) != 0) {
            reader_u8(reader);
        }
    }
    return (indicator & TD_FOLLOWS) != 0 ? reader_u8(reader) : 0;
}

/* TCK is left to the reader's driver, which has accepted the card by now. */
bool atr_protocol(struct span atr, enum protocol *protocol)
{
    struct reader reader = reader_of(atr);
    const uint8_t ts = reader_u8(&reader);
    const uint8_t t0 = reader_u8(&reader);
    const uint8_t td1 = read_group(&reader, t0);
    for (uint8_t td = td1; td != 0;) {
        td = read_group(&reader, td);
    }
    reader_take(&reader, t0 & LOW_NIBBLE);

    const unsigned first = td1 & LOW_NIBBLE;
    if (reader.failed || atr.length > ATR_SIZE_MAX || (ts != TS_DIRECT && ts != TS_INVERSE) ||
        first > PROTOCOL_T1) {
        return false;
    }
    *protocol = (enum protocol)first;
    return true;
}
