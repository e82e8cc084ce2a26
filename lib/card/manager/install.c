/* INSTALL (Open Platform 2.0.1', TS 23.048 A.1.1.4). */
#include "lib/card/api/sim_toolkit.h"
#include "lib/card/manager/commands.h"
#include "lib/card/manager/grant.h"

enum {
    PRIVILEGES_SIZE = 1
};

/* What the steps of INSTALL [for install] find out, one after the other. */
struct installation {
    const struct install_fields *fields;
    bool makes_selectable;
    struct aid package;
    struct aid instance;
    const struct vm_applet_class *applet_class;
    struct toolkit_grant grant;
    struct builder buffer;
};

static uint16_t check_structure(const struct card *card, const struct install_fields *fields)
{
    if (fields->faults.count > 0) {
        const struct install_fault *fault = &fields->faults.list[0];
        return REFUSE(card, SW_WRONG_DATA, "INSTALL: %s %s", install_field_name(fault->field),
                      install_flaw_name(fault->flaw));
    }
    if (fields->value[FIELD_PRIVILEGES].length > PRIVILEGES_SIZE) {
        return REFUSE(card, SW_WRONG_DATA, "INSTALL: the privileges take one byte");
    }
    if (fields->value[FIELD_TOKEN].length > 0) {
        return REFUSE(card, SW_WRONG_DATA, "INSTALL: the card has no use for a token");
    }
    return SW_OK;
}

static uint16_t find_class(struct card *card, struct installation *job)
{
    struct aid class_aid;
    aid_from(job->fields->value[FIELD_PACKAGE], &job->package);
    aid_from(job->fields->value[FIELD_CLASS], &class_aid);
    const struct vm_package *package = vm_package_find(card->vm, &job->package);
    if (package == NULL) {
        return REFUSE(card, SW_REFERENCE_NOT_FOUND, "package %s is not loaded",
                      AID_TEXT(&job->package));
    }
    job->applet_class = vm_applet_class_find(package, &class_aid);
    if (job->applet_class == NULL) {
        return REFUSE(card, SW_REFERENCE_NOT_FOUND, "package %s has no class %s",
                      AID_TEXT(&job->package), AID_TEXT(&class_aid));
    }
    return SW_OK;
}

static uint16_t claim_instance_aid(struct card *card, struct installation *job)
{
    aid_from(job->fields->value[FIELD_INSTANCE], &job->instance);
    return manager_check_aid_is_free(card, &job->instance);
}

static uint16_t demand_toolkit_parameters(const struct card *card, const struct installation *job,
                                          bool is_toolkit_applet)
{
    if (is_toolkit_applet && !job->fields->present[FIELD_TOOLKIT]) {
        return REFUSE(card, SW_WRONG_DATA, "INSTALL: a toolkit applet needs CA");
    }
    return SW_OK;
}

static uint16_t decide_grant(struct card *card, struct installation *job)
{
    const uint16_t sw = demand_toolkit_parameters(
        card, job, vm_applet_class_implements(job->applet_class, &sim_toolkit_interface) == VM_YES);
    return sw != SW_OK ? sw : grant_decide(card, job->fields, &job->grant);
}

/* The figures of this command count, whatever INSTALL [for load] said. */
static uint16_t check_memory(struct card *card, struct installation *job)
{
    const uint16_t sw = manager_check_memory(card, job->fields, FIELD_NONVOLATILE);
    return sw != SW_OK ? sw : manager_check_memory(card, job->fields, FIELD_VOLATILE);
}

static uint16_t write_install_buffer(struct card *card, struct installation *job)
{
    builder_lv(&job->buffer, job->fields->value[FIELD_INSTANCE]);
    builder_lv(&job->buffer, job->fields->value[FIELD_PRIVILEGES]);
    builder_lv(&job->buffer, job->fields->value[FIELD_APPLET]);
    if (job->buffer.failed) {
        return REFUSE(card, SW_WRONG_DATA, "INSTALL: C9 makes the install buffer exceed %d bytes",
                      VM_INSTALL_BUFFER_MAX);
    }
    return SW_OK;
}

static uint16_t run_install_method(struct card *card, const struct installation *job,
                                   struct instance *instance)
{
    const struct vm_install install = {job->applet_class, job->instance, builder_span(&job->buffer),
                                       instance};
    card->applet_files = file_view_open(&card->config, &card->files, RIGHTS_NONE);
    const struct vm_result result = vm_install(card->vm, &install, &instance->applet);
    if (result.status != VM_OK) {
        const uint16_t sw =
            result.status == VM_NO_MEMORY ? manager_memory_word(card) : SW_WRONG_DATA;
        return REFUSE(card, sw, "install() failed: %s", sim_describe_failure(&result).words);
    }
    /* Only now is it certain which class the applet has. */
    instance->is_toolkit_applet = vm_applet_implements(instance->applet, &sim_toolkit_interface);
    const uint16_t sw = demand_toolkit_parameters(card, job, instance->is_toolkit_applet);
    if (sw != SW_OK) {
        vm_install_roll_back(card->vm);
        return sw;
    }
    vm_install_commit(card->vm);
    instance->aid = *vm_applet_aid(instance->applet);
    return SW_OK;
}

static uint16_t instantiate(struct card *card, struct installation *job)
{
    struct instance *instance = registry_add(card, &job->grant);
    if (instance == NULL) {
        return REFUSE(card, manager_memory_word(card), "the registry has no room for the instance");
    }
    instance->aid = job->instance;
    instance->package = job->package;
    instance->privileges = (uint8_t)install_number(job->fields, FIELD_PRIVILEGES);
    registry_checkpoint(&card->registry);
    file_tree_checkpoint(&card->files);
    const uint16_t sw = run_install_method(card, job, instance);
    if (sw != SW_OK) {
        file_tree_roll_back(&card->files);
        registry_roll_back(&card->registry);
        registry_remove(card, instance);
        return sw;
    }
    registry_commit(&card->registry);
    instance->state = job->makes_selectable ? LIFE_SELECTABLE : LIFE_INSTALLED;
    return SW_OK;
}

static uint16_t install_for_install(struct card *card, const struct install_fields *fields,
                                    bool makes_selectable)
{
    /* Only the last step changes the card. */
    static uint16_t (*const steps[])(struct card *, struct installation *) = {
        find_class,   claim_instance_aid,   decide_grant,
        check_memory, write_install_buffer, instantiate,
    };
    uint8_t storage[VM_INSTALL_BUFFER_MAX];
    struct installation job = {.fields = fields,
                               .makes_selectable = makes_selectable,
                               .buffer = BUILDER_OF_ARRAY(storage)};
    uint16_t sw = SW_OK;
    for (size_t i = 0; sw == SW_OK && i < COUNT_OF(steps); i++) {
        sw = steps[i](card, &job);
    }
    return sw;
}

static uint16_t install_for_make_selectable(struct card *card, const struct install_fields *fields)
{
    const struct span aid = fields->value[FIELD_INSTANCE];
    struct instance *instance = registry_find(&card->registry, aid);
    if (instance == NULL) {
        return REFUSE(card, SW_REFERENCE_NOT_FOUND, "there is no applet %s", log_aid(aid).digits);
    }
    if (instance_life_cycle(instance) != LIFE_INSTALLED) {
        return REFUSE(card, SW_CONDITIONS_NOT_SATISFIED, "applet %s is in state %02X, not 03",
                      AID_TEXT(&instance->aid), instance_life_cycle(instance));
    }
    instance->state = LIFE_SELECTABLE;
    return SW_OK;
}

uint16_t manager_install(struct card *card, const struct apdu *apdu)
{
    const uint8_t purpose = apdu->p1;
    const bool installs = (purpose & ~INSTALL_FOR_MAKE_SELECTABLE) == INSTALL_FOR_INSTALL;
    load_abandon(&card->manager);
    if (apdu->p2 != 0 ||
        !(installs || purpose == INSTALL_FOR_LOAD || purpose == INSTALL_FOR_MAKE_SELECTABLE)) {
        return REFUSE(card, SW_WRONG_P1_P2, "INSTALL has P1 P2 = %02X %02X", purpose, apdu->p2);
    }
    struct install_fields fields;
    install_parse(purpose, apdu->data, &fields);
    const uint16_t sw = check_structure(card, &fields);
    if (sw != SW_OK) {
        return sw;
    }
    if (installs) {
        return install_for_install(card, &fields, (purpose & INSTALL_FOR_MAKE_SELECTABLE) != 0);
    }
    return purpose == INSTALL_FOR_LOAD ? install_for_load(card, &fields)
                                       : install_for_make_selectable(card, &fields);
}
