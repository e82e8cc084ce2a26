/* Offers the card behind any link to other programs, in the vpcd wire format. */
#ifndef SIMPROOF_LINK_SERVER_H
#define SIMPROOF_LINK_SERVER_H

#include "lib/link/address.h"
#include "lib/link/link.h"

struct server;

/* Waits for terminals, or plugs into vpcd. The card stays the caller's. NULL on failure. */
struct server *server_listen(const char *host_port, struct link *card, struct error *error);
struct server *server_connect(const char *host_port, struct link *card, struct error *error);

/* The HOST:PORT that was bound or reached, in numbers. Valid as long as the server. */
const char *server_address(const struct server *server);

/*
 * A listening server takes one connection after another, and returns only on failure: a terminal
 * that breaks off is none. A connected server returns true when vpcd hangs up.
 */
bool server_run(struct server *server, struct error *error);

void server_free(struct server *server);

#endif
