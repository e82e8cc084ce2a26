/* Every write to an object goes through here, so that a transaction or an install can be undone. */
#ifndef SIMPROOF_CARD_VM_JOURNAL_H
#define SIMPROOF_CARD_VM_JOURNAL_H

#include "lib/card/vm/heap.h"

enum {
    COMMIT_CAPACITY = 2048,
    COMMIT_RECORD_OVERHEAD = 3 * CELL_SIZE, /* handle, offset and length, after the old bytes */
};

struct journal {
    bool in_transaction;
    uint64_t transaction_birth; /* younger objects vanish on abort, so need no record */
    size_t commit_length;
    uint8_t commit_buffer[COMMIT_CAPACITY];

    bool in_install;
    uint64_t install_birth;
    struct saved_object *saved; /* older objects, as they were before install() first wrote */
};

/* The range must lie in the object. False, and nothing is written, if the transaction is full. */
bool journal_write(struct vm *vm, struct vm_object *object, size_t offset, struct span bytes);

/* The object's bytes, for a change that is no part of a transaction. */
uint8_t *journal_non_atomic(struct vm *vm, struct vm_object *object);

void journal_begin_transaction(struct vm *vm);
void journal_commit_transaction(struct vm *vm);

/* Does nothing if there is none. */
void journal_abort_transaction(struct vm *vm);

void journal_begin_install(struct vm *vm);
void journal_commit_install(struct vm *vm);
void journal_roll_back_install(struct vm *vm);

#endif
