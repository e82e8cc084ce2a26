/* How bytes reach a card. T=0 procedure bytes such as 61 XX and 6C XX are the caller's business. */
#ifndef SIMPROOF_LINK_LINK_H
#define SIMPROOF_LINK_LINK_H

#include "lib/base/error.h"
#include "lib/bytes/builder.h"
#include "lib/codec/atr.h"

struct link_session {
    uint8_t atr[ATR_SIZE_MAX];
    size_t atr_length;
    enum protocol protocol;
};

/* Each kind of link has this as its first member. An error names the cause and the remedy. */
struct link {
    const char *name; /* the reader, for reports */

    /* Powers the card up, or resets it. */
    bool (*reset)(struct link *link, struct link_session *session, struct error *error);

    /* Appends the card's answer, which has at least a status word. Never sends twice. */
    bool (*transmit)(struct link *link, struct span command, struct builder *answer,
                     struct error *error);

    /* Also frees the link. */
    void (*close)(struct link *link);
};

#endif
