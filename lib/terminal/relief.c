#include "lib/terminal/relief.h"

#include "lib/bytes/tlv.h"
#include "lib/codec/probe.h"
#include "lib/terminal/manager.h"
#include "lib/terminal/sweep.h"

enum {
    COMMANDS_IN_SCRIPT = 2
};

static void put_command(struct builder *script, uint8_t ins, uint8_t p1, struct span data)
{
    apdu_build_with_p3(script,
                       &(struct apdu){.cla = CLA_PROPRIETARY, .ins = ins, .p1 = p1, .data = data});
}

static void write_script(const struct terminal *terminal, struct builder *script)
{
    static const uint8_t no_resources[] = {1, ACCESS_DOMAIN_NONE, 0xFF, 0, 0, 0, 0, 0};
    static const uint8_t keep_log[] = {PROBE_MARK, PROBE_KEEP_LOG};
    const struct relief_form *form = &terminal->relief_form;
    const enum probe_name class_name = form->toolkit ? PROBE_TOOLKIT_CLASS : PROBE_PLAIN_CLASS;
    const struct aid own = terminal_instance_aid(terminal->config, TERMINAL_RELIEF_INSTANCE);
    const struct span instance = form->under_class_aid ? probe_aid(class_name) : aid_span(&own);
    struct install_recipe recipe;
    probe_recipe(&recipe, class_name, instance);
    install_recipe_set(&recipe, FIELD_APPLET, SPAN_OF_ARRAY(keep_log));
    if (form->toolkit) {
        install_recipe_set(&recipe, FIELD_TOOLKIT, SPAN_OF_ARRAY(no_resources));
    }
    uint8_t storage[APDU_DATA_MAX];
    struct builder data = BUILDER_OF_ARRAY(storage);
    install_write(&data, &recipe);
    put_command(script, INS_INSTALL, INSTALL_FOR_INSTALL | INSTALL_FOR_MAKE_SELECTABLE,
                builder_span(&data));
    builder_clear(&data);
    tlv_put(&data, TAG_AID, instance);
    put_command(script, INS_DELETE, 0, builder_span(&data));
}

static bool send(struct terminal *terminal, struct manager_reply *reply, struct error *error)
{
    uint8_t storage[APDU_COMMAND_MAX];
    struct builder script = BUILDER_OF_ARRAY(storage);
    write_script(terminal, &script);
    const struct ota_packet packet = manager_packet(terminal, builder_span(&script));
    trace_note(terminal->session.transport.trace, "a successful install between refusals");
    return manager_deliver(terminal, &packet, reply, error);
}

bool relief_give(struct terminal *terminal, struct error *error)
{
    struct manager_reply reply;
    return send(terminal, &reply, error) &&
           manager_require(&reply,
                           "the run ends because a card may lock itself after failed installs, "
                           "and an ordinary install and deletion of the probe failed",
                           error);
}

/* The forms have little in common, so that one fault of the card does not defeat them all. */
bool relief_prepare(struct terminal *terminal, struct error *error)
{
    struct manager_reply reply;
    terminal->relief_form = (struct relief_form){0};
    if (!send(terminal, &reply, error)) {
        return false;
    }
    if (manager_succeeded(&reply)) {
        return true;
    }
    if (reply.answered && reply.script.executed == COMMANDS_IN_SCRIPT) {
        terminal->relief_form.under_class_aid = true;
    } else {
        terminal->relief_form.toolkit = true;
    }
    return sweep(terminal, SWEEP_AFTER_CASE, error) && relief_give(terminal, error);
}
