#include "runner/shell.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

void shell_append(struct text *command, const char *word)
{
    bool plain = *word != '\0';
    for (const char *next = word; *next != '\0'; next++) {
        plain = plain && (isalnum((unsigned char)*next) || strchr("-_./:,=+", *next) != NULL);
    }
    text_append(command, plain ? " " : " '");
    for (const char *next = word; *next != '\0'; next++) {
        text_format(command, *next == '\'' ? "'\\%c'" : "%c", *next);
    }
    text_append(command, plain ? "" : "'");
}
