#ifndef SIMPROOF_RUNNER_SHELL_H
#define SIMPROOF_RUNNER_SHELL_H

#include "lib/base/text.h"

/* Appends a space and the word, quoted if a POSIX shell needs that. */
void shell_append(struct text *command, const char *word);

#endif
