/* A function that can fail returns false and leaves the cause in the caller's struct error. */
#ifndef SIMPROOF_BASE_ERROR_H
#define SIMPROOF_BASE_ERROR_H

#include <stdbool.h>

#include "lib/base/macros.h"

enum {
    ERROR_MESSAGE_SIZE = 768
};

struct error {
    char message[ERROR_MESSAGE_SIZE];
};

/* The arguments may include error->message itself, to wrap a cause in its context. */
void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* `return FAIL(error, ...)`. A macro, so that static analysis sees the false. */
#define FAIL(error, ...) (error_set((error), __VA_ARGS__), false)

#endif
