/*
 * Three exchanges computed by an independent encoder, which reproduces pySim's card vectors. All
 * have KIc key 00..0F, KID key 10..1F, TAR 000000, counter 1 and response status 00.
 */
#ifndef SIMPROOF_TESTS_CODEC_KNOWN_PACKETS_H
#define SIMPROOF_TESTS_CODEC_KNOWN_PACKETS_H

#include "lib/codec/packet.h"

#define KNOWN_COMMAND_DATA "80CAFF2100"
#define KNOWN_RESPONSE_DATA "016A88"

enum known_name {
    KNOWN_3DES_SUMMED,
    KNOWN_3DES_CIPHERED,
    KNOWN_AES_CIPHERED,
    KNOWN_COUNT,
};

struct known_exchange {
    struct key_set set;
    struct command_header header;
    struct span command;
    struct span response;
};

/* Valid until the test ends. */
struct known_exchange known_exchange(enum known_name name);

struct key key_of(struct span bytes);

/* Ends the test if the set is refused. The caller frees the result. */
struct packet_keys *keys_of(const struct key_set *set);

#endif
