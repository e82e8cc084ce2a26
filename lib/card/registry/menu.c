#include "lib/card/registry/menu.h"

#include "lib/card/state.h"

static bool has_entry_left(const struct instance *owner)
{
    return owner->entries_in_use < owner->grant.entry_count;
}

static bool text_fits(const struct instance *owner, struct span text)
{
    return text.length <= owner->grant.text_length;
}

/* Positions are absolute and count from 1. 00, or one past the end, means last. */
static size_t slot_for_position(const struct card *card, uint8_t position)
{
    const size_t length = card->registry.shared.menu_length;
    return position == MENU_POSITION_LAST || position > length ? length : position - 1U;
}

static void insert(struct shared_resources *shared, size_t slot, struct menu_entry *entry)
{
    for (size_t i = shared->menu_length++; i > slot; i--) {
        shared->menu[i] = shared->menu[i - 1];
    }
    shared->menu[slot] = entry;
}

static void fill(struct menu_entry *entry, struct span text, struct menu_look look)
{
    struct builder kept = BUILDER_OF_ARRAY(entry->text);
    builder_put(&kept, text);
    entry->text_length = (uint8_t)kept.length;
    entry->look = look;
    entry->enabled = true;
}

static enum toolkit_reason refuse_text(const struct instance *owner, struct span text)
{
    log_note(&owner->config->log, "applet %s: a menu text of %zu bytes exceeds its maximum of %u",
             AID_TEXT(&owner->aid), text.length, owner->grant.text_length);
    return REASON_ALLOWED_LENGTH_EXCEEDED;
}

enum toolkit_reason menu_add_entry(struct card *card, struct instance *owner, struct span text,
                                   struct menu_look look, uint8_t *identifier)
{
    if (!has_entry_left(owner)) {
        NOTE(card, "applet %s: all its %zu menu entries are in use", AID_TEXT(&owner->aid),
             owner->grant.entry_count);
        return REASON_REGISTRY_ERROR;
    }
    if (!text_fits(owner, text)) {
        return refuse_text(owner, text);
    }
    const size_t index = owner->entries_in_use++;
    struct menu_entry *entry = &owner->entries[index];
    entry->owner = owner;
    entry->identifier = owner->grant.entries[index].identifier;
    fill(entry, text, look);
    insert(&card->registry.shared, slot_for_position(card, owner->grant.entries[index].position),
           entry);
    *identifier = entry->identifier;
    return REASON_NONE;
}

enum toolkit_reason menu_change_entry(struct menu_entry *entry, struct span text,
                                      struct menu_look look)
{
    if (!text_fits(entry->owner, text)) {
        return refuse_text(entry->owner, text);
    }
    fill(entry, text, look);
    return REASON_NONE;
}

void menu_remove_entries(struct card *card, const struct instance *owner)
{
    struct shared_resources *shared = &card->registry.shared;
    size_t kept = 0;
    for (size_t i = 0; i < shared->menu_length; i++) {
        if (shared->menu[i]->owner != owner) {
            shared->menu[kept++] = shared->menu[i];
        }
    }
    shared->menu_length = kept;
}

uint8_t menu_position(const struct card *card, uint8_t identifier)
{
    const struct shared_resources *shared = &card->registry.shared;
    for (size_t i = 0; i < shared->menu_length; i++) {
        if (shared->menu[i]->identifier == identifier) {
            return (uint8_t)(i + 1);
        }
    }
    return 0;
}

struct menu_entry *menu_find_entry(const struct card *card, uint8_t identifier)
{
    const uint8_t position = menu_position(card, identifier);
    return position == 0 ? NULL : card->registry.shared.menu[position - 1];
}

bool menu_entry_is_shown(const struct menu_entry *entry)
{
    return entry->enabled && registration_is_active(entry->owner);
}
