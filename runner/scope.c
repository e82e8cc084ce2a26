#include "runner/scope.h"

#include <ctype.h>
#include <string.h>

bool scope_is_name(const char *name)
{
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_') {
        length++;
    }
    return isalpha((unsigned char)name[0]) && name[length] == '\0';
}

const struct scope *scope_find(const struct scope *scope, const char *name)
{
    while (scope != NULL && strcmp(scope->name, name) != 0) {
        scope = scope->outer;
    }
    return scope;
}

void scope_format(struct text *out, const struct scope *scope)
{
    if (scope != NULL) {
        scope_format(out, scope->outer);
        text_format(out, "%s%s = ", scope->outer != NULL ? ", " : "", scope->name);
        node_format(out, scope->value);
    }
}

static void check_names(struct reading *reading, const struct node *map)
{
    if (map->kind != NODE_MAP || map->count == 0) {
        reading_fail(reading, map, "expected variables and their values, as in {count: [1, 2]}");
        return;
    }
    for (size_t i = 0; i < map->count; i++) {
        if (!scope_is_name(map->keys[i]->text)) {
            reading_fail(reading, map->keys[i],
                         "a variable's name is a letter, then letters, digits or _");
        }
    }
}

size_t table_row_count(struct reading *reading, const struct node *table)
{
    size_t count = table->kind == NODE_LIST ? table->count : 1;
    for (size_t i = 0; i < count; i++) {
        check_names(reading, node_item(table, i));
    }
    for (size_t i = 0; table->kind == NODE_MAP && i < table->count && count <= TABLE_ROWS_MAX;
         i++) {
        count *= node_item_count(table->values[i]);
    }
    if (count > TABLE_ROWS_MAX) {
        reading_fail(reading, table, "a table may have %d rows", TABLE_ROWS_MAX);
    }
    return reading->failed ? 0 : count;
}

const struct scope *table_row(struct arena *arena, const struct node *table, size_t index,
                              const struct scope *outer)
{
    const bool listed = table->kind == NODE_LIST;
    const struct node *map = listed ? table->values[index] : table;
    struct scope *variables = arena_alloc(arena, map->count, sizeof *variables);
    /* The last variable changes fastest. */
    for (size_t i = map->count; i-- > 0;) {
        const struct node *value = map->values[i];
        if (!listed) {
            const size_t choices = node_item_count(value);
            value = node_item(value, index % choices);
            index /= choices;
        }
        variables[i] = (struct scope){map->keys[i]->text, value, i > 0 ? &variables[i - 1] : outer};
    }
    return &variables[map->count - 1];
}
