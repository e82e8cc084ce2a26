/* The Receiving Entity's checks on a command packet (TS 23.048 4, 5.1, A.1.1.4.2.5). */
#ifndef SIMPROOF_CARD_OTA_SECURITY_H
#define SIMPROOF_CARD_OTA_SECURITY_H

#include "lib/card/registry/instance.h"
#include "lib/codec/packet.h"

struct key_slot {
    const struct key_set *set; /* NULL if the card lacks this version */
    struct packet_keys *keys;  /* made at first use, which keeps creating a card cheap */
    uint64_t counter;
};

struct key_ring {
    struct key_slot versions[KEY_VERSION_MAX + 1];
};

/* Call key_ring_free() whatever the result. */
bool key_ring_fill(struct key_ring *ring, const struct card_traits *traits, struct error *error);
void key_ring_free(struct key_ring *ring);

/* It points into itself, so it is not to be copied. */
struct received_packet {
    enum packet_status status;
    struct command_header header;
    bool has_keys;            /* the card has all that the SPI asks for, in both directions */
    struct packet_keys *keys; /* NULL where the SPI needs none */
    struct instance *applet;  /* whom it is for; NULL for the card manager */
    struct span clear;        /* the whole packet, deciphered */
    struct span data;         /* inside `clear` */
    uint8_t storage[PACKET_SIZE_MAX];
};

/* False if the header is inconsistent. Only with PACKET_OK may the data be passed on. */
bool security_receive(struct card *card, struct span bytes, struct received_packet *packet);

/* It is rejected for the MSL of its applet. */
bool security_is_below_applet_level(const struct received_packet *packet);

#endif
