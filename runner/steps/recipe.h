/* What `install` and `load` share: figures, and ways to make a command malformed. */
#ifndef SIMPROOF_RUNNER_STEPS_RECIPE_H
#define SIMPROOF_RUNNER_STEPS_RECIPE_H

#include "lib/codec/install_writer.h"
#include "runner/yaml/reading.h"

/* Sets the field to the node's number in `size` bytes, if the node is there. */
void recipe_read_number(struct reading *reading, const struct node *node, size_t size,
                        enum install_field field, struct install_recipe *recipe);

/* Applies the step's `raw`, `omit`, `lengths` and `append`, and gives the command's data. */
struct span recipe_finish(struct reading *reading, const struct node *step,
                          struct install_recipe *recipe);

#endif
