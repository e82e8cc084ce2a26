/* Text from a card or a file must stay text, on a terminal and in XML. */
#ifndef SIMPROOF_REPORTS_PRINTABLE_H
#define SIMPROOF_REPORTS_PRINTABLE_H

#include <stdio.h>

#include "lib/base/text.h"

/* Control characters other than the line feed, and bytes that are not UTF-8, become \xNN. */
void printable_append(struct text *out, const char *string);
void printable_print(FILE *stream, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
