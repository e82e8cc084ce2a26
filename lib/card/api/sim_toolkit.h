/* sim.toolkit (TS 43.019 annex A): its classes, and what their methods share. */
#ifndef SIMPROOF_CARD_API_SIM_TOOLKIT_H
#define SIMPROOF_CARD_API_SIM_TOOLKIT_H

#include "lib/card/registry/instance.h"
#include "lib/card/vm/native.h"

extern const struct native_package sim_toolkit_package;

extern const struct native_class sim_toolkit_interface;
extern const struct native_class sim_toolkit_exception;
extern const struct native_class sim_toolkit_registry;
extern const struct native_class sim_me_profile;
extern const struct native_class sim_view_handler;
extern const struct native_class sim_edit_handler;
extern const struct native_class sim_envelope_handler;
extern const struct native_class sim_envelope_response_handler;
extern const struct native_class sim_proactive_handler;
extern const struct native_class sim_proactive_response_handler;

enum {
    PROCESS_TOOLKIT_TOKEN = 0
};

/* Throws ToolkitException unless the reason is REASON_NONE; true if it has not thrown. */
bool sim_toolkit_check(struct native_call *call, enum toolkit_reason reason);

/* The arguments from `first` on are an array, an offset and a length. False if it has thrown. */
bool sim_read_slice(struct native_call *call, unsigned first, struct span *bytes);

/* Writes to the array and offset that start at argument `first`, and returns the offset after. */
void sim_copy_out(struct native_call *call, unsigned first, struct span bytes);

struct failure_text {
    char words[160];
};

/* For the log: why a run ended badly. */
struct failure_text sim_describe_failure(const struct vm_result *result);

#endif
