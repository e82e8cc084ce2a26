/* A card that listens on a TCP port and speaks the vpcd wire format. */
#ifndef SIMPROOF_LINK_TCP_H
#define SIMPROOF_LINK_TCP_H

#include "lib/link/address.h"
#include "lib/link/link.h"

enum {
    TCP_TIMEOUT_MS = 120 * 1000
};

/* address_check() tells bad syntax from a card that cannot be reached. NULL on failure. */
struct link *tcp_link_open(const char *host_port, struct error *error);

/* The same, but a card counts as mute after another time than TCP_TIMEOUT_MS. */
struct link *tcp_link_open_timed(const char *host_port, int timeout_ms, struct error *error);

#endif
