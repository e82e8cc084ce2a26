/* Reads tab-separated data: lines of comment after #, a line of column names, then the rows. */
#ifndef SIMPROOF_TESTS_CODEC_TABLE_H
#define SIMPROOF_TESTS_CODEC_TABLE_H

#include <stdio.h>

#include "lib/bytes/span.h"

enum {
    TABLE_COLUMNS_MAX = 24,
    TABLE_LINE_SIZE = 8192,
};

struct table_line {
    char text[TABLE_LINE_SIZE];
    const char *cells[TABLE_COLUMNS_MAX];
    size_t count;
};

struct table {
    FILE *file;
    struct table_line names;
    struct table_line row;
};

/* False, and the test is skipped, if the outside data is absent. */
bool table_open_shared(struct table *table, const char *relative);

/* Closes the table after its last row. */
bool table_next(struct table *table);

/* A cell that holds "-" is empty. */
const char *table_text(const struct table *table, const char *column);
struct span table_bytes(const struct table *table, const char *column);
uint64_t table_number(const struct table *table, const char *column);

#endif
