#ifndef SIMPROOF_CARD_LOG_H
#define SIMPROOF_CARD_LOG_H

#include "lib/card/card.h"

void log_note(const struct card_log *log, const char *format, ...) PRINTF_LIKE(2, 3);

/* `return log_refusal(log, SW_..., "the cause")`: logs both and gives the status word back. */
uint16_t log_refusal(const struct card_log *log, uint16_t sw, const char *format, ...)
    PRINTF_LIKE(3, 4);

struct aid_text {
    char digits[2 * AID_SIZE_MAX + 1];
};

/* For a log line; bytes past the longest AID are left out. */
struct aid_text log_aid(struct span aid);

#define AID_TEXT(aid) (log_aid(aid_span(aid)).digits)

#endif
