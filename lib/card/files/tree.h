/* The card's files and their places (TS 51.011 6). */
#ifndef SIMPROOF_CARD_FILES_TREE_H
#define SIMPROOF_CARD_FILES_TREE_H

#include "lib/base/arena.h"
#include "lib/base/error.h"
#include "lib/codec/card_traits.h"

enum file_kind {
    FILE_DIRECTORY,
    FILE_TRANSPARENT,
    FILE_LINEAR,
    FILE_CYCLIC, /* record 1, the newest, comes first */
};

enum file_operation {
    OPERATION_READ,
    OPERATION_UPDATE,
    OPERATION_INCREASE,
    OPERATION_INVALIDATE,
    OPERATION_REHABILITATE,
    OPERATION_COUNT,
};

struct file {
    struct file *next;   /* among all files of the card */
    struct file *parent; /* NULL for the MF */
    uint16_t id;
    enum file_kind kind;
    enum access_condition conditions[OPERATION_COUNT];
    uint8_t *content;
    size_t size;
    size_t record_size;
    bool invalidated;
    struct {
        uint8_t *content;
        bool invalidated;
    } checkpoint;
};

struct file_tree {
    struct arena arena;
    struct file *master; /* the first of the list */
    const struct file *menu_title;
};

/* Call file_tree_free() whatever the result. */
bool file_tree_build(struct file_tree *tree, const struct card_traits *traits, struct error *error);
void file_tree_free(struct file_tree *tree);

/* NULL if there is none. */
struct file *file_child(const struct file *directory, uint16_t id);

struct span file_content(const struct file *file);
size_t file_record_count(const struct file *file);

void file_tree_checkpoint(struct file_tree *tree);
void file_tree_roll_back(struct file_tree *tree);

#endif
