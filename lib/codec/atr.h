#ifndef SIMPROOF_CODEC_ATR_H
#define SIMPROOF_CODEC_ATR_H

#include "lib/bytes/span.h"

enum {
    ATR_SIZE_MAX = 33
};

enum protocol {
    PROTOCOL_T0,
    PROTOCOL_T1,
};

/* The first protocol offered (ISO/IEC 7816-3 8.2.3). False if this is no ATR or it is neither. */
bool atr_protocol(struct span atr, enum protocol *protocol);

#endif
