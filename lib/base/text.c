#include "lib/base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

char *text_extend(struct text *text, size_t count)
{
    const size_t needed = text->length + count + 1;
    if (text->characters == NULL || needed > text->capacity) {
        text->capacity = 2 * needed;
        text->characters = memory_resize(text->characters, text->capacity, 1);
    }
    char *start = text->characters + text->length;
    text->length += count;
    text->characters[text->length] = '\0';
    return start;
}

void text_append(struct text *text, const char *string)
{
    const size_t length = strlen(string);
    memcpy(text_extend(text, length), string, length + 1);
}

void text_format_list(struct text *text, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    const int length = vsnprintf(NULL, 0, format, measured);
    va_end(measured);
    if (length > 0) {
        vsnprintf(text_extend(text, (size_t)length), (size_t)length + 1, format, arguments);
    }
}

void text_format(struct text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

const char *text_string(const struct text *text)
{
    return text->length == 0 ? "" : text->characters;
}

void text_clear(struct text *text)
{
    text->length = 0;
}

void text_free(struct text *text)
{
    free(text->characters);
    *text = (struct text){0};
}
