/* How steps name applets, classes and packages. */
#ifndef SIMPROOF_RUNNER_STEPS_TARGET_H
#define SIMPROOF_RUNNER_STEPS_TARGET_H

#include "lib/codec/management.h"
#include "runner/trial.h"

struct target {
    struct span aid;
    enum status_subject subject;
    struct applet *applet; /* NULL unless it was given by name */
};

/* An applet's name, {aid: HEX}, or {package: probe, spare or HEX}. */
struct target target_read(struct trial *trial, const struct node *node);

/* Hex may have any length, so that a wrong one can be sent. */
struct span target_read_package(struct trial *trial, const struct node *node);
struct span target_read_class(struct trial *trial, const struct node *node);

#endif
