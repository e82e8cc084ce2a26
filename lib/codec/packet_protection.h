/* Which algorithms an SPI, a KID and a key set call for. */
#ifndef SIMPROOF_CODEC_PACKET_PROTECTION_H
#define SIMPROOF_CODEC_PACKET_PROTECTION_H

#include "lib/codec/packet.h"

struct protection {
    bool wants_checksum;
    bool wants_cipher;
    enum checksum checksum; /* these two are NONE if unwanted, or if the key set lacks them */
    enum cipher cipher;
};

struct protection protection_of_command(const struct command_header *header,
                                        const struct key_set *set);
struct protection protection_of_response(const struct command_header *header,
                                         const struct key_set *set);

/* Whether there is an algorithm for all that is wanted. */
bool protection_is_available(const struct protection *protection);

#endif
