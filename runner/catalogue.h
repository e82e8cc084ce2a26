/* The requirements that cases may cover: testcases/requirements.yaml. */
#ifndef SIMPROOF_RUNNER_CATALOGUE_H
#define SIMPROOF_RUNNER_CATALOGUE_H

#include "runner/yaml/reading.h"

struct requirement {
    const char *id;
    const char *text;
    const char *clause;
};

struct catalogue {
    const struct requirement *items;
    const char *const *ids; /* in the same order; ends with NULL */
    size_t count;
};

/* Adds the requirements that a file lists under `requirements`. */
void catalogue_add(struct reading *reading, const struct node *list, struct catalogue *catalogue);

#endif
