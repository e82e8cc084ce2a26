/* The memory figures of INSTALL: that much must be free (TS 23.048 A.1.1.4.2.2). */
#ifndef SIMPROOF_CARD_MANAGER_MEMORY_H
#define SIMPROOF_CARD_MANAGER_MEMORY_H

#include "lib/card/card.h"
#include "lib/codec/install.h"

enum {
    LOAD_HISTORY_SIZE = 16
};

/* C6, C8 and C7, each at the index of its field. */
struct memory_figures {
    bool stated[FIELD_COUNT];
    uint32_t bytes[FIELD_COUNT];
};

/* The figures of the latest loads. Only defects look at them. A zeroed struct is empty. */
struct load_history {
    struct {
        struct aid package;
        struct memory_figures figures;
    } loads[LOAD_HISTORY_SIZE];
    size_t count; /* of all loads so far */
};

struct memory_figures memory_figures_of(const struct install_fields *fields);
void load_history_add(struct load_history *history, const struct aid *package,
                      const struct memory_figures *figures);

/* SW_OK unless a figure exceeds what is free. Only what is really used is taken later. */
uint16_t memory_check_for_load(const struct card *card, const struct memory_figures *figures);
uint16_t memory_check_for_install(const struct card *card, const struct aid *package,
                                  const struct install_fields *fields);

/* The words for too little memory. */
uint16_t memory_word_for_load(const struct card *card);
uint16_t memory_word_for_install(const struct card *card);

#endif
