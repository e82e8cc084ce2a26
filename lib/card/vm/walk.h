/* Visits bytecode along its control flow, since a load file does not say where methods end. */
#ifndef SIMPROOF_CARD_VM_WALK_H
#define SIMPROOF_CARD_VM_WALK_H

#include "lib/card/vm/opcodes.h"
#include "lib/card/vm/package.h"

struct code_walk {
    const struct vm_package *package;
    bool *seen;
    size_t *pending;
    size_t pending_count;
    size_t covered; /* bytes of the instructions given so far */
    bool broken;    /* control reaches something that is no instruction */
    size_t offset;  /* of the last instruction, or of the break */
};

/* Starts with nothing to visit. */
struct code_walk code_walk_begin(const struct vm_package *package);

/* Adds one method, without those that it calls and without its exception handlers. */
void code_walk_add_method(struct code_walk *walk, uint16_t offset);

/* Adds every method and handler that the package's components name. */
void code_walk_add_all(struct code_walk *walk);

/* Gives each reachable instruction once. False at the end, or when the walk is broken. */
bool code_walk_next(struct code_walk *walk, struct instruction_at *at);

void code_walk_end(struct code_walk *walk);

#endif
