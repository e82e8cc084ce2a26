#include "lib/link/address.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool parse_port(const char *digits, enum address_use use, uint16_t *port,
                       struct error *error)
{
    const unsigned lowest = use == ADDRESS_TO_LISTEN ? 0 : 1;
    const bool decimal = digits[0] != '\0' && digits[strspn(digits, "0123456789")] == '\0';
    const unsigned long number = strtoul(digits, NULL, 10);
    if (!decimal || number < lowest || number > UINT16_MAX) {
        return FAIL(error, "the port must be a number from %u to %d", lowest, UINT16_MAX);
    }
    *port = (uint16_t)number;
    return true;
}

static bool parse_host(const char *start, size_t length, struct address *address,
                       struct error *error)
{
    const bool bracketed = length >= 2 && start[0] == '[' && start[length - 1] == ']';
    if (bracketed) {
        start++;
        length -= 2;
    }
    if (length == 0) {
        return FAIL(error, "the host is missing; 127.0.0.1 is this machine");
    }
    if (length >= sizeof address->host) {
        return FAIL(error, "the host has more than %zu characters", sizeof address->host - 1);
    }
    snprintf(address->host, sizeof address->host, "%.*s", (int)length, start);
    if (strpbrk(address->host, "[]/ \t\n") != NULL) {
        return FAIL(error, "the host has a stray bracket, slash or space");
    }
    if (!bracketed && strchr(address->host, ':') != NULL) {
        return FAIL(error, "an IPv6 address needs brackets, as in [::1]:35963");
    }
    return true;
}

static bool parse_parts(const char *host_port, enum address_use use, struct address *address,
                        struct error *error)
{
    const char *colon = strrchr(host_port, ':');
    if (colon == NULL || strchr(colon, ']') != NULL) {
        return FAIL(error, "the port is missing");
    }
    return parse_host(host_port, (size_t)(colon - host_port), address, error) &&
           parse_port(colon + 1, use, &address->port, error);
}

bool address_parse(const char *host_port, enum address_use use, struct address *address,
                   struct error *error)
{
    return parse_parts(host_port, use, address, error) ||
           FAIL(error, "\"%.300s\" is not HOST:PORT: %s", host_port, error->message);
}

bool address_check(const char *host_port, enum address_use use, struct error *error)
{
    struct address address;
    return address_parse(host_port, use, &address, error);
}
