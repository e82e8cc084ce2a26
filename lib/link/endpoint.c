#include "lib/link/endpoint.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

enum {
    PORT_TEXT_SIZE = sizeof "65535"
};

static bool switch_on(int descriptor, int level, int option)
{
    const int on = 1;
    return setsockopt(descriptor, level, option, &on, sizeof on) == 0;
}

static bool start_connection(int descriptor, const struct addrinfo *place, int timeout_ms)
{
    const struct timeval timeout = {timeout_ms / 1000, timeout_ms % 1000 * 1000L};
    return setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) == 0 &&
           switch_on(descriptor, IPPROTO_TCP, TCP_NODELAY) &&
           connect(descriptor, place->ai_addr, place->ai_addrlen) == 0;
}

static bool start_listening(int descriptor, const struct addrinfo *place)
{
    return switch_on(descriptor, SOL_SOCKET, SO_REUSEADDR) &&
           bind(descriptor, place->ai_addr, place->ai_addrlen) == 0 &&
           listen(descriptor, SOMAXCONN) == 0;
}

static bool find_name(int descriptor, enum address_use use, struct endpoint_name *name)
{
    struct sockaddr_storage storage = {0};
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    char host[ADDRESS_HOST_SIZE];
    char port[PORT_TEXT_SIZE];
    const int found = use == ADDRESS_TO_LISTEN ? getsockname(descriptor, address, &size)
                                               : getpeername(descriptor, address, &size);
    if (found != 0 || getnameinfo(address, size, host, sizeof host, port, sizeof port,
                                  NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
        return false;
    }
    snprintf(name->text, sizeof name->text, storage.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s",
             host, port);
    return true;
}

static int open_at(const struct addrinfo *place, enum address_use use, int timeout_ms,
                   struct endpoint_name *name, struct error *error)
{
    const int descriptor = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0) {
        error_set(error, "%s", strerror(errno));
        return NO_SOCKET;
    }
    const bool started = use == ADDRESS_TO_LISTEN ? start_listening(descriptor, place)
                                                  : start_connection(descriptor, place, timeout_ms);
    if (started && find_name(descriptor, use, name)) {
        return descriptor;
    }
    /* A connect() that outlasts SO_SNDTIMEO reports EINPROGRESS. */
    error_set(error, "%s", strerror(errno == EINPROGRESS ? ETIMEDOUT : errno));
    close(descriptor);
    return NO_SOCKET;
}

static int open_first(const char *host_port, enum address_use use, int timeout_ms,
                      struct endpoint_name *name, struct error *error)
{
    struct address address;
    if (!address_parse(host_port, use, &address, error)) {
        return NO_SOCKET;
    }
    char port[PORT_TEXT_SIZE];
    snprintf(port, sizeof port, "%u", address.port);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *places = NULL;
    const int resolved = getaddrinfo(address.host, port, &hints, &places);
    if (resolved != 0) {
        error_set(error, "cannot find the host %s: %s", address.host, gai_strerror(resolved));
        return NO_SOCKET;
    }
    int descriptor = NO_SOCKET;
    for (const struct addrinfo *place = places; place != NULL && descriptor == NO_SOCKET;
         place = place->ai_next) {
        descriptor = open_at(place, use, timeout_ms, name, error);
    }
    freeaddrinfo(places);
    if (descriptor == NO_SOCKET) {
        error_set(error, "cannot %s %s: %s", use == ADDRESS_TO_LISTEN ? "listen on" : "connect to",
                  host_port, error->message);
    }
    return descriptor;
}

int endpoint_connect(const char *host_port, int timeout_ms, struct endpoint_name *reached,
                     struct error *error)
{
    return open_first(host_port, ADDRESS_TO_CONNECT, timeout_ms, reached, error);
}

int endpoint_listen(const char *host_port, struct endpoint_name *bound, struct error *error)
{
    return open_first(host_port, ADDRESS_TO_LISTEN, 0, bound, error);
}

int endpoint_accept(int listener, struct error *error)
{
    int descriptor;
    do {
        descriptor = accept(listener, NULL, NULL);
    } while (descriptor < 0 && (errno == EINTR || errno == ECONNABORTED || errno == EPROTO));
    if (descriptor < 0) {
        error_set(error, "cannot accept a connection: %s", strerror(errno));
        return NO_SOCKET;
    }
    /* The connection works without either. */
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    switch_on(descriptor, IPPROTO_TCP, TCP_NODELAY);
    return descriptor;
}
