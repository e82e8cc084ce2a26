#include "runner/catalogue.h"

#include <string.h>

void catalogue_add(struct reading *reading, const struct node *list, struct catalogue *catalogue)
{
    const size_t total = catalogue->count + node_item_count(list);
    struct requirement *items = arena_alloc(reading->arena, total, sizeof *items);
    const char **ids = arena_alloc(reading->arena, total + 1, sizeof *ids);
    for (size_t i = 0; i < catalogue->count; i++) {
        items[i] = catalogue->items[i];
        ids[i] = items[i].id;
    }
    for (size_t i = catalogue->count; i < total; i++) {
        const struct node *item = node_item(list, i - catalogue->count);
        read_map(reading, item, WORDS("id", "text", "clause"));
        ids[i] = items[i].id = read_text(reading, read_required(reading, item, "id"));
        items[i].text = read_text(reading, read_required(reading, item, "text"));
        items[i].clause = read_text(reading, node_get(item, "clause"));
        for (size_t older = 0; older < i; older++) {
            if (strcmp(ids[older], ids[i]) == 0) {
                reading_fail(reading, item, "there is already a requirement `%s`", ids[i]);
            }
        }
    }
    *catalogue = (struct catalogue){items, ids, total};
}
