/* Puts requests to an instance of the probe. */
#ifndef SIMPROOF_TERMINAL_PROBE_CLIENT_H
#define SIMPROOF_TERMINAL_PROBE_CLIENT_H

#include "lib/codec/probe.h"
#include "lib/terminal/terminal.h"

struct probe_answer {
    bool answered;
    bool rejected; /* by packet security, so the probe is known not to have acted */
    struct error why_unanswered;
    struct probe_report report;
};

/* Through the toolkit, which every operation allows. */
bool probe_ask_by_packet(struct terminal *terminal, uint32_t tar,
                         const struct probe_request *request, struct probe_answer *answer,
                         struct error *error);

/* Needs no TAR and meets no MSL, but costs a reset and allows no toolkit operation. */
bool probe_ask_by_selection(struct terminal *terminal, struct span aid,
                            const struct probe_request *request, struct probe_answer *answer,
                            struct error *error);

#endif
