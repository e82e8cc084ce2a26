/* The reference card: reset, then APDU in and answer out. Nothing else of it is visible. */
#ifndef SIMPROOF_CARD_CARD_H
#define SIMPROOF_CARD_CARD_H

#include "lib/base/error.h"
#include "lib/bytes/builder.h"
#include "lib/card/quirks.h"
#include "lib/codec/card_traits.h"

/* Where the card says why it refused something. A line never holds a key or a control byte. */
struct card_log {
    void (*write)(void *context, const char *line); /* may be NULL */
    void *context;
};

struct card_config {
    const struct card_traits *traits; /* must outlive the card */
    struct card_log log;
    struct quirk_set quirks;
    /*
     * The load file of fixtures/applets/resident.cap as cap_parse() gives it, for the variations
     * that come with applets. Only card_create() reads it.
     */
    struct span resident;
};

struct card;

/* NULL if no such card can be made, as when two files have one path. */
struct card *card_create(const struct card_config *config, struct error *error);
void card_free(struct card *card);

/* Valid as long as the card. */
struct span card_atr(const struct card *card);

/* What is persistent stays. */
void card_reset(struct card *card);

/* Takes any bytes, and appends an answer of 2 to APDU_RESPONSE_MAX bytes. */
void card_process(struct card *card, struct span command, struct builder *answer);

#endif
