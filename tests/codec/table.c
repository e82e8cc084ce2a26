#include "tests/codec/table.h"

#include <string.h>

#include "lib/bytes/reader.h"
#include "tests/support/harness.h"

static bool line_read(FILE *file, struct table_line *line)
{
    do {
        if (fgets(line->text, sizeof line->text, file) == NULL) {
            return false;
        }
        REQUIRE(strlen(line->text) < sizeof line->text - 1);
    } while (line->text[0] == '#');
    line->text[strcspn(line->text, "\r\n")] = '\0';
    line->count = 0;
    for (char *rest = line->text; rest != NULL;) {
        REQUIRE(line->count < TABLE_COLUMNS_MAX);
        line->cells[line->count++] = strsep(&rest, "\t");
    }
    return true;
}

bool table_open_shared(struct table *table, const char *relative)
{
    const char *path = shared_path(relative);
    if (path == NULL) {
        return false;
    }
    table->file = fopen(path, "r");
    REQUIRE(table->file != NULL && line_read(table->file, &table->names));
    return true;
}

bool table_next(struct table *table)
{
    if (!line_read(table->file, &table->row)) {
        fclose(table->file);
        return false;
    }
    REQUIRE(table->row.count == table->names.count);
    return true;
}

const char *table_text(const struct table *table, const char *column)
{
    size_t i = 0;
    while (i < table->names.count && strcmp(table->names.cells[i], column) != 0) {
        i++;
    }
    REQUIRE(i < table->names.count);
    return strcmp(table->row.cells[i], "-") == 0 ? "" : table->row.cells[i];
}

struct span table_bytes(const struct table *table, const char *column)
{
    return hex(table_text(table, column));
}

uint64_t table_number(const struct table *table, const char *column)
{
    struct reader reader = reader_of(table_bytes(table, column));
    return reader_number(&reader, reader.unread.length);
}
