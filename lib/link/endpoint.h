/* TCP sockets that send each write at once. A result is a descriptor, or NO_SOCKET on failure. */
#ifndef SIMPROOF_LINK_ENDPOINT_H
#define SIMPROOF_LINK_ENDPOINT_H

#include "lib/link/address.h"

enum {
    NO_SOCKET = -1,
    ENDPOINT_NAME_SIZE = ADDRESS_HOST_SIZE + sizeof "[]:65535",
};

/* HOST:PORT in numbers. */
struct endpoint_name {
    char text[ENDPOINT_NAME_SIZE];
};

/* The timeout bounds the attempt at each of the host's addresses, and every later write. */
int endpoint_connect(const char *host_port, int timeout_ms, struct endpoint_name *reached,
                     struct error *error);

int endpoint_listen(const char *host_port, struct endpoint_name *bound, struct error *error);
int endpoint_accept(int listener, struct error *error);

#endif
