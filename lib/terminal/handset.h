/* What a handset does with proactive commands, and remembers of them. Zeroed after a reset. */
#ifndef SIMPROOF_TERMINAL_HANDSET_H
#define SIMPROOF_TERMINAL_HANDSET_H

#include "lib/codec/apdu.h"
#include "lib/codec/packet.h"
#include "lib/codec/sms.h"
#include "lib/codec/toolkit.h"

enum {
    HANDSET_DISPLAYED_MAX = 2048,
    HANDSET_SUBMITTED_MAX = 2 * PACKET_SIZE_MAX,
};

struct handset {
    uint8_t menu_objects[APDU_RESPONSE_DATA_MAX];
    size_t menu_length;
    uint32_t listed_events; /* bit n: enum download_event n */
    uint8_t open_channels;  /* bit n: channel n */
    struct sms_assembly outgoing;

    /* Since handset_forget_output(); what does not fit is dropped. */
    uint8_t displayed[HANDSET_DISPLAYED_MAX]; /* texts, each after one length byte */
    size_t displayed_length;
    uint8_t submitted[HANDSET_SUBMITTED_MAX]; /* response packets, each after two length bytes */
    size_t submitted_length;
};

/* The data of TERMINAL PROFILE. */
struct span handset_profile(void);

/* Performs what FETCH returned, whatever it is, and appends the data of TERMINAL RESPONSE. */
void handset_perform(struct handset *handset, struct span fetched, struct builder *response);

/* Ends the session instead, as a user who has had enough would. */
void handset_decline(struct handset *handset, struct span fetched, struct builder *response);

/* The texts point into the handset. */
void handset_menu(const struct handset *handset, struct menu *menu);

void handset_forget_output(struct handset *handset);

#endif
