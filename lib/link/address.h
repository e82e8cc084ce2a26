/* HOST:PORT, where HOST is a name, an IPv4 address, or an IPv6 address in brackets. */
#ifndef SIMPROOF_LINK_ADDRESS_H
#define SIMPROOF_LINK_ADDRESS_H

#include <stdint.h>

#include "lib/base/error.h"

enum address_use {
    ADDRESS_TO_CONNECT,
    ADDRESS_TO_LISTEN, /* port 0 asks for any free port */
};

enum {
    ADDRESS_HOST_SIZE = 256
};

struct address {
    char host[ADDRESS_HOST_SIZE]; /* without brackets */
    uint16_t port;
};

/* Both look at the syntax alone, and never at the network. */
bool address_parse(const char *host_port, enum address_use use, struct address *address,
                   struct error *error);
bool address_check(const char *host_port, enum address_use use, struct error *error);

#endif
