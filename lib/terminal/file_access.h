/* Transparent files, with the terminal's own rights. `response->sw` is the first refusal. */
#ifndef SIMPROOF_TERMINAL_FILE_ACCESS_H
#define SIMPROOF_TERMINAL_FILE_ACCESS_H

#include "lib/codec/card_traits.h"
#include "lib/terminal/session.h"

bool file_access_read(struct session *session, const struct file_path *path, uint8_t length,
                      struct response *response, struct error *error);
bool file_access_update(struct session *session, const struct file_path *path, struct span data,
                        struct response *response, struct error *error);

#endif
