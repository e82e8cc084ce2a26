/* The menu as the handset shows it, leaving aside what other applets put there. */
#include <string.h>

#include "runner/steps/steps.h"
#include "runner/yaml/value.h"

struct wanted_entry {
    bool others; /* the run of other applets' entries, which may be empty */
    bool any_text;
    struct span text;
    int identifier; /* or -1 */
};

static struct wanted_entry read_entry(struct reading *reading, const struct node *node)
{
    if (node->kind == NODE_SCALAR) {
        return (struct wanted_entry){strcmp(node->text, "others") == 0, false,
                                     span_of_string(node->text), -1};
    }
    const struct node *text = node_get(node, "text");
    const struct node *identifier = node_get(node, "id");
    read_map(reading, node, WORDS("text", "id", "length"));
    const struct span start = span_of_string(read_text(reading, text));
    const size_t length = (size_t)read_number(reading, node_get(node, "length"), UP_TO(UINT8_MAX),
                                              (int64_t)start.length);
    struct builder padded = {.data = arena_alloc(reading->arena, length, 1), .capacity = length};
    builder_put(&padded, span_first(start, length));
    builder_fill(&padded, '.', length - padded.length);
    return (struct wanted_entry){false, text == NULL && node_get(node, "length") == NULL,
                                 builder_span(&padded),
                                 identifier != NULL ? read_byte(reading, identifier, 0) : -1};
}

static bool is_foreign(const struct trial *trial, const struct menu_item *item)
{
    return trial->bench->survey.identifier_held[item->identifier];
}

static bool menu_matches(const struct trial *trial, const struct menu *menu,
                         const struct wanted_entry *wanted, size_t count)
{
    bool placed = false;
    for (size_t i = 0; i < count; i++) {
        placed = placed || wanted[i].others;
    }
    size_t at = 0;
    for (size_t i = 0; i <= count; i++) {
        const bool others_here = !placed || (i < count && wanted[i].others);
        while (others_here && at < menu->count && is_foreign(trial, &menu->items[at])) {
            at++;
        }
        if (i == count || wanted[i].others) {
            continue;
        }
        if (at == menu->count || is_foreign(trial, &menu->items[at]) ||
            !(wanted[i].any_text || span_equal(wanted[i].text, menu->items[at].text)) ||
            (wanted[i].identifier >= 0 && wanted[i].identifier != menu->items[at].identifier)) {
            return false;
        }
        at++;
    }
    return at == menu->count;
}

static void format_menu(struct text *out, const struct trial *trial, const struct menu *menu)
{
    text_append(out, "[");
    for (size_t i = 0; i < menu->count; i++) {
        const struct menu_item *item = &menu->items[i];
        text_format(out, "%s{%s: %.*s, id: %02X}", i > 0 ? ", " : "",
                    is_foreign(trial, item) ? "other" : "text", (int)item->text.length,
                    (const char *)item->text.data, item->identifier);
    }
    text_append(out, "]");
}

void step_menu(struct trial *trial, struct step step, struct observation *seen)
{
    (void)seen;
    const size_t count = node_item_count(step.argument);
    struct wanted_entry *wanted = arena_alloc(trial->reading.arena, count, sizeof *wanted);
    if (step.argument->kind != NODE_LIST) {
        reading_fail(&trial->reading, step.argument, "expected the list of entries; [] for none");
    }
    for (size_t i = 0; i < count; i++) {
        wanted[i] = read_entry(&trial->reading, node_item(step.argument, i));
    }
    struct menu menu;
    if (!trial_acts(trial) ||
        !trial_link(trial, session_menu(&trial->terminal->session, &menu, &trial->reason)) ||
        menu_matches(trial, &menu, wanted, count)) {
        return;
    }
    struct text complaint = {0};
    node_format(&complaint, step.argument);
    text_append(&complaint, ", got ");
    format_menu(&complaint, trial, &menu);
    trial_fail(trial, "expected the menu %s", text_string(&complaint));
    text_free(&complaint);
}
