/* The Proof of Receipt, in the answer to ENVELOPE or by SEND SHORT MESSAGE (TS 23.048 6.4, 8.3). */
#ifndef SIMPROOF_CARD_OTA_RECEIPT_H
#define SIMPROOF_CARD_OTA_RECEIPT_H

#include "lib/card/ota/security.h"
#include "lib/card/toolkit/trigger.h"
#include "lib/codec/sms.h"

enum {
    RECEIPT_SIZE_MAX = 320, /* the longest posting, with header, checksum and padding */
    SMS_ADDRESS_MAX = 12,
};

/* The short messages that are still to be fetched. It points into itself. */
struct receipt_queue {
    struct sms_part parts[SMS_PARTS_MAX];
    size_t count;
    size_t fetched;
    bool is_held; /* until the next STATUS */
    uint8_t reference;
    struct span destination;
    uint8_t destination_storage[SMS_ADDRESS_MAX];
    uint8_t packet_storage[RECEIPT_SIZE_MAX];
};

/* Sends one if SPI2 asks for it, with what the receiver has posted. Gives the ENVELOPE's word. */
uint16_t receipt_send(struct card *card, const struct received_packet *packet,
                      struct span originator, const struct posting *posting, struct builder *data);

bool receipt_queue_has_parts(const struct receipt_queue *queue);

/* The objects of SEND SHORT MESSAGE for the next part. */
void receipt_queue_write_command(const struct receipt_queue *queue, struct builder *objects);
void receipt_queue_release(struct receipt_queue *queue);
void receipt_queue_advance(struct receipt_queue *queue);
void receipt_queue_clear(struct receipt_queue *queue);

#endif
