/*
 * A link with no card behind it. Its answer is the number of commands since the last reset, the
 * command itself, and 9000. A command of class FF makes it fail.
 */
#ifndef SIMPROOF_TESTS_LINK_FAKE_CARD_H
#define SIMPROOF_TESTS_LINK_FAKE_CARD_H

#include "lib/link/link.h"

/* T=0 by default, and two historical bytes (ISO/IEC 7816-3 8.2). */
#define FAKE_CARD_ATR "3B021450"

struct fake_card {
    struct link link; /* has nothing to close */
    const char *atr;  /* in hex */
    unsigned resets;
    uint8_t commands;
};

struct fake_card fake_card_make(void);

#endif
