/* The card-wide list of menu entries (TS 23.048 A.1.1.4.2.1, TS 43.019 6.2). */
#ifndef SIMPROOF_CARD_REGISTRY_MENU_H
#define SIMPROOF_CARD_REGISTRY_MENU_H

#include "lib/card/registry/registry.h"

/* Gives the next entry that the instance was granted its text and its slot. */
enum toolkit_reason menu_add_entry(struct card *card, struct instance *owner, struct span text,
                                   struct menu_look look, uint8_t *identifier);

/* Enables it as well. */
enum toolkit_reason menu_change_entry(struct menu_entry *entry, struct span text,
                                      struct menu_look look);

void menu_remove_entries(struct card *card, const struct instance *owner);

/* NULL if no entry in the list has it. */
struct menu_entry *menu_find_entry(const struct card *card, uint8_t identifier);

/* From 1, for an entry that is in the list. */
uint8_t menu_position(const struct card *card, const struct menu_entry *entry);

bool menu_entry_is_shown(const struct menu_entry *entry);

#endif
