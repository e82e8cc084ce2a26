/* The report for a person who watches the run. */
#ifndef SIMPROOF_REPORTS_CONSOLE_H
#define SIMPROOF_REPORTS_CONSOLE_H

#include <stdio.h>

#include "reports/result.h"

struct console {
    FILE *stream;
    bool colour;
    bool verbose; /* with every exchange */
};

/* In colour on a terminal, unless NO_COLOR is set. */
struct console console_on(FILE *stream, bool verbose);

void console_start(const struct console *console, const struct run_result *run);
void console_case(const struct console *console, const struct case_result *result);

/* Repeats what did not pass, in full, and counts the verdicts. */
void console_finish(const struct console *console, const struct run_result *run);

#endif
