/* A growing string. A zeroed struct is the empty text; the owner calls text_free(). */
#ifndef SIMPROOF_BASE_TEXT_H
#define SIMPROOF_BASE_TEXT_H

#include <stdarg.h>
#include <stddef.h>

#include "lib/base/macros.h"

struct text {
    char *characters;
    size_t length;
    size_t capacity;
};

void text_append(struct text *text, const char *string);
void text_format(struct text *text, const char *format, ...) PRINTF_LIKE(2, 3);
void text_format_list(struct text *text, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

/* Adds `count` characters, which the caller fills in through the result. */
char *text_extend(struct text *text, size_t count);

/* Never NULL; valid until the text changes. */
const char *text_string(const struct text *text);

void text_clear(struct text *text);
void text_free(struct text *text);

#endif
