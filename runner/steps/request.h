/* Reads a request to the probe: {call: NAME, times: N} and the call's own keys. */
#ifndef SIMPROOF_RUNNER_STEPS_REQUEST_H
#define SIMPROOF_RUNNER_STEPS_REQUEST_H

#include "runner/observation.h"

/* The map may also have `applet`. For a file, this notes in `seen` what it held. */
struct probe_request request_read(struct trial *trial, const struct node *map,
                                  struct observation *seen);

/* Only calls to the toolkit registry can be made during install(). */
struct probe_request request_read_for_install(struct trial *trial, const struct node *map);

#endif
