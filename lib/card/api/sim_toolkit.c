#include "lib/card/api/sim_toolkit.h"

#include <stdio.h>

#include "lib/card/api/framework.h"

bool sim_toolkit_check(struct native_call *call, enum toolkit_reason reason)
{
    if (reason != REASON_NONE) {
        native_throw(call, &sim_toolkit_exception, (uint16_t)reason);
    }
    return reason == REASON_NONE;
}

bool sim_read_slice(struct native_call *call, unsigned first, struct span *bytes)
{
    return native_read(call, native_reference(call, first), native_short(call, first + 1),
                       native_short(call, first + 2), bytes);
}

void sim_copy_out(struct native_call *call, unsigned first, struct span bytes)
{
    const int offset = native_short(call, first + 1);
    if (native_write_non_atomic(call, native_reference(call, first), offset, bytes)) {
        native_return(call, offset + (int)bytes.length);
    }
}

struct failure_text sim_describe_failure(const struct vm_result *result)
{
    struct failure_text text;
    if (result->exception != NULL) {
        snprintf(text.words, sizeof text.words, "it threw %s with reason %04X",
                 result->exception->name, result->reason);
    } else {
        snprintf(text.words, sizeof text.words, "%s", result->cause);
    }
    return text;
}

static const struct native_class toolkit_constants = {
    .token = 0,
    .name = "ToolkitConstants",
    .flags = NATIVE_INTERFACE,
};

static const struct native_method INTERFACE_METHODS[] = {
    {PROCESS_TOOLKIT_TOKEN, "processToolkit", "(B)V", native_abstract},
};

const struct native_class sim_toolkit_interface = {
    .token = 1,
    .name = "ToolkitInterface",
    .flags = NATIVE_INTERFACE,
    .interfaces = {&framework_shareable},
    .virtuals = NATIVE_METHODS(INTERFACE_METHODS),
};

static const struct native_method EXCEPTION_STATICS[] = {
    {0, "throwIt", "(S)V", framework_exception_throw_it},
    {1, "<init>", "(S)V", framework_exception_construct},
};

const struct native_class sim_toolkit_exception = {
    .token = 7,
    .name = "ToolkitException",
    .flags = NATIVE_TEMPORARY,
    .super = &framework_card_runtime_exception,
    .statics = NATIVE_METHODS(EXCEPTION_STATICS),
};

static const struct native_class *const CLASSES[] = {
    &toolkit_constants,
    &sim_toolkit_interface,
    &sim_view_handler,
    &sim_me_profile,
    &sim_edit_handler,
    &sim_proactive_response_handler,
    &sim_envelope_response_handler,
    &sim_toolkit_exception,
    &sim_envelope_handler,
    &sim_toolkit_registry,
    &sim_proactive_handler,
};

const struct native_package sim_toolkit_package = {
    .name = "sim.toolkit",
    .aid = {{0xA0, 0, 0, 0, 0x09, 0, 0x03, 0xFF, 0xFF, 0xFF, 0xFF, 0x89, 0x10, 0x71, 0, 0x02},
            AID_SIZE_MAX},
    .major = 2,
    .minor = 6,
    .classes = CLASSES,
    .class_count = COUNT_OF(CLASSES),
};
