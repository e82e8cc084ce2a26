/* The variables that `for` and `each` bind. */
#ifndef SIMPROOF_RUNNER_SCOPE_H
#define SIMPROOF_RUNNER_SCOPE_H

#include "runner/yaml/reading.h"

enum {
    TABLE_ROWS_MAX = 10000
};

/* NULL is the empty scope. */
struct scope {
    const char *name;
    const struct node *value;
    const struct scope *outer;
};

bool scope_is_name(const char *name);

/* The innermost variable of that name, or NULL. */
const struct scope *scope_find(const struct scope *scope, const char *name);

/* As "count = 9, sw = 6A80", outermost first. */
void scope_format(struct text *out, const struct scope *scope);

/* A table is a map of lists, which stands for every combination, or a list of maps. */
size_t table_row_count(struct reading *reading, const struct node *table);
const struct scope *table_row(struct arena *arena, const struct node *table, size_t index,
                              const struct scope *outer);

#endif
