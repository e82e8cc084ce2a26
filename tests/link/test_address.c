#include <stdio.h>

#include "lib/link/address.h"
#include "tests/support/harness.h"

TEST(an_address_is_split_into_host_and_port)
{
    static const struct {
        const char *text;
        const char *host;
        unsigned port;
    } rows[] = {
        {"localhost:35963", "localhost", 35963},
        {"127.0.0.1:1", "127.0.0.1", 1},
        {"[::1]:65535", "::1", 65535},
        {"localhost:010", "localhost", 10},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct address address;
        struct error error;
        REQUIRE(address_parse(rows[i].text, ADDRESS_TO_CONNECT, &address, &error));
        CU_ASSERT_STRING_EQUAL(address.host, rows[i].host);
        ASSERT_NUMBER(address.port, rows[i].port);
    }
}

TEST(a_bad_address_is_refused_with_its_fault)
{
    static const char *const rows[][2] = {
        {"", "the port is missing"},
        {"localhost", "\"localhost\" is not HOST:PORT: the port is missing"},
        {"[::1]", "the port is missing"},
        {":35963", "the host is missing"},
        {"[]:35963", "the host is missing"},
        {"::1:35963", "needs brackets"},
        {"[::1:35963", "stray bracket"},
        {"//localhost:35963", "slash"},
        {"localhost:", "from 1 to 65535"},
        {"localhost:65536", "from 1 to 65535"},
        {"localhost:18446744073709551617", "from 1 to 65535"},
        {"localhost:+1", "from 1 to 65535"},
        {"localhost:0x8C7B", "from 1 to 65535"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct error error;
        REQUIRE(!address_check(rows[i][0], ADDRESS_TO_CONNECT, &error));
        ASSERT_CONTAINS(error.message, rows[i][1]);
    }
}

TEST(port_zero_is_only_for_listening)
{
    struct error error;
    CU_ASSERT(address_check("localhost:0", ADDRESS_TO_LISTEN, &error));
    CU_ASSERT(!address_check("localhost:0", ADDRESS_TO_CONNECT, &error));
}

TEST(a_host_that_does_not_fit_is_refused_and_not_cut)
{
    char text[2 * ADDRESS_HOST_SIZE];
    struct error error;
    snprintf(text, sizeof text, "%0*d:1", ADDRESS_HOST_SIZE - 1, 0);
    CU_ASSERT(address_check(text, ADDRESS_TO_CONNECT, &error));
    snprintf(text, sizeof text, "%0*d:1", ADDRESS_HOST_SIZE, 0);
    REQUIRE(!address_check(text, ADDRESS_TO_CONNECT, &error));
    ASSERT_CONTAINS(error.message, "more than 255 characters");
}
