#include "tests/link/expect.h"

#include "lib/codec/apdu.h"
#include "tests/support/harness.h"

void expect_reset(struct link *link, const char *atr, enum protocol protocol)
{
    struct link_session session = {0};
    struct error error = {""};
    harness_assert_number(link->reset(link, &session, &error), true, error.message, __FILE__,
                          __LINE__);
    ASSERT_HEX(span_of(session.atr, session.atr_length), atr);
    ASSERT_NUMBER(session.protocol, protocol);
}

void expect_reset_error(struct link *link, const char *message_part)
{
    struct link_session session = {0};
    struct error error = {""};
    CU_ASSERT(!link->reset(link, &session, &error));
    ASSERT_CONTAINS(error.message, message_part);
}

/* An answer is expected without a message, and a message without an answer. */
static void expect_exchange(struct link *link, const char *command, const char *expected,
                            const char *message_part)
{
    uint8_t storage[APDU_RESPONSE_MAX];
    struct builder answer = BUILDER_OF_ARRAY(storage);
    struct error error = {""};
    const bool answered = link->transmit(link, hex(command), &answer, &error);
    harness_assert_number(answered, expected[0] != '\0', error.message, __FILE__, __LINE__);
    ASSERT_HEX(builder_span(&answer), expected);
    ASSERT_CONTAINS(error.message, message_part);
}

void expect_answer(struct link *link, const char *command, const char *expected)
{
    expect_exchange(link, command, expected, "");
}

void expect_transmit_error(struct link *link, const char *command, const char *message_part)
{
    expect_exchange(link, command, "", message_part);
}
