/* Assertions on one exchange over a link. Bytes are written in hex. */
#ifndef SIMPROOF_TESTS_LINK_EXPECT_H
#define SIMPROOF_TESTS_LINK_EXPECT_H

#include "lib/link/link.h"

void expect_reset(struct link *link, const char *atr, enum protocol protocol);
void expect_reset_error(struct link *link, const char *message_part);
void expect_answer(struct link *link, const char *command, const char *expected);
void expect_transmit_error(struct link *link, const char *command, const char *message_part);

#endif
