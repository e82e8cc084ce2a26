#include "lib/card/api/sim_access.h"

#include "lib/card/api/framework.h"
#include "lib/card/api/sim_toolkit.h"
#include "lib/card/files/describe.h"
#include "lib/card/state.h"

static const struct native_method EXCEPTION_STATICS[] = {
    {0, "<init>", "(S)V", framework_exception_construct},
    {1, "throwIt", "(S)V", framework_exception_throw_it},
};

static const struct native_class sim_view_exception = {
    .token = 2,
    .name = "SIMViewException",
    .flags = NATIVE_TEMPORARY,
    .super = &framework_card_runtime_exception,
    .statics = NATIVE_METHODS(EXCEPTION_STATICS),
};

static const struct {
    uint16_t reason;
    const char *name;
} REASONS[FILE_RESULT_COUNT] = {
    [FILE_NONE_SELECTED] = {1, "NO_EF_SELECTED"},
    [FILE_WRONG_KIND] = {2, "FILE_INCONSISTENT"},
    [FILE_ACCESS_DENIED] = {3, "AC_NOT_FULFILLED"},
    [FILE_NOT_FOUND] = {4, "FILE_NOT_FOUND"},
    [FILE_INVALIDATION_CONFLICT] = {6, "INVALIDATION_STATUS_CONTRADICTION"},
    [FILE_OUTSIDE_FILE] = {7, "OUT_OF_FILE_BOUNDARIES"},
    [FILE_OUTSIDE_RECORD] = {8, "OUT_OF_RECORD_BOUNDARIES"},
    [FILE_NO_SUCH_RECORD] = {9, "RECORD_NUMBER_NOT_AVAILABLE"},
    [FILE_WRONG_MODE] = {10, "INVALID_MODE"},
    [FILE_PATTERN_NOT_FOUND] = {11, "PATTERN_NOT_FOUND"},
    [FILE_MAXIMUM_REACHED] = {12, "MAX_VALUE_REACHED"},
};

static const struct instance *caller(const struct native_call *call)
{
    return vm_applet_data(native_applet(call));
}

/* Whether the quirk is on, and the caller has the access domain that it concerns. */
static bool quirk_applies(const struct native_call *call, enum quirk_id quirk,
                          enum access_domain domain)
{
    return card_has(native_host(call), quirk) && grant_has_domain(&caller(call)->grant, domain);
}

/* An applet has the rights of its access domain, whatever the terminal's are. */
static struct file_view *view_of(const struct native_call *call)
{
    struct card *card = native_host(call);
    struct trigger *trigger = card->toolkit.running;
    struct file_view *view = trigger != NULL ? &trigger->files : &card->applet_files;
    view->rights = caller(call)->grant.file_rights;
    if (card_has(card, DEFECT_APPLET_WITHIN_TERMINAL)) {
        view->rights &= card->terminal_files.rights;
    }
    if (card_has(card, DEFECT_APPLET_GAINS_TERMINAL)) {
        view->rights |= card->terminal_files.rights;
    }
    if (card_has(card, DEFECT_TERMINAL_GAINS_APPLET)) {
        card->terminal_files.rights |= view->rights;
    }
    return view;
}

static struct file_view *view_to_read(const struct native_call *call)
{
    struct file_view *view = view_of(call);
    if (quirk_applies(call, DEFECT_NO_ACCESS_READS, ACCESS_DOMAIN_NONE)) {
        view->rights = RIGHTS_ALL;
    }
    return view;
}

static struct file_view *view_to_update(const struct native_call *call)
{
    struct file_view *view = view_of(call);
    if (quirk_applies(call, DEFECT_FULL_ACCESS_READ_ONLY, ACCESS_DOMAIN_FULL)) {
        view->rights = RIGHTS_NONE;
    }
    return view;
}

static void throw_denial(struct native_call *call)
{
    enum file_result result = FILE_ACCESS_DENIED;
    if (quirk_applies(call, DEFECT_DENIAL_WRONG_REASON, ACCESS_DOMAIN_NONE)) {
        result = FILE_NOT_FOUND;
    } else if (quirk_applies(call, DEFECT_NEVER_WRONG_REASON, ACCESS_DOMAIN_FULL)) {
        result = FILE_WRONG_KIND;
    }
    const bool wrong_class = quirk_applies(call, DEFECT_DENIAL_WRONG_CLASS, ACCESS_DOMAIN_NONE);
    native_throw(call, wrong_class ? &framework_system_exception : &sim_view_exception,
                 REASONS[result].reason);
}

/* True if it has not thrown. */
static bool check(struct native_call *call, enum file_result result)
{
    if (result == FILE_OK) {
        return true;
    }
    const struct instance *instance = caller(call);
    log_note(&instance->config->log, "applet %s: file %04X: %s", AID_TEXT(&instance->aid),
             file_selected(view_of(call))->id, REASONS[result].name);
    if (result == FILE_ACCESS_DENIED) {
        throw_denial(call);
    } else {
        native_throw(call, &sim_view_exception, REASONS[result].reason);
    }
    return false;
}

static void check_update(struct native_call *call, enum file_result result)
{
    const bool is_silent = quirk_applies(call, DEFECT_DENIAL_SILENT, ACCESS_DOMAIN_NONE) ||
                           quirk_applies(call, DEFECT_NEVER_SILENT, ACCESS_DOMAIN_FULL);
    check(call, is_silent && result == FILE_ACCESS_DENIED ? FILE_OK : result);
}

/* Selecting needs no access right. */
static enum file_result select_named(const struct native_call *call, struct file_view *view)
{
    return quirk_applies(call, VARIATION_SELECT_NEEDS_ACCESS, ACCESS_DOMAIN_NONE)
               ? FILE_ACCESS_DENIED
               : file_select(view, (uint16_t)native_short(call, 0));
}

/* A negative number becomes one that lies past the end of every file. */
static size_t place(const struct native_call *call, unsigned index)
{
    return (uint16_t)native_short(call, index);
}

/* Returns how many bytes it has written. */
static void describe_into(struct native_call *call, unsigned first, const struct file *file,
                          size_t room)
{
    uint8_t storage[FILE_DESCRIPTION_MAX];
    struct builder description = BUILDER_OF_ARRAY(storage);
    file_describe_gsm(file, &description);
    const struct span part = span_first(builder_span(&description), room);
    sim_copy_out(call, first, part);
    native_return(call, (int)part.length);
}

static void status(struct native_call *call)
{
    struct span target;
    if (sim_read_slice(call, 0, &target)) {
        describe_into(call, 0, view_of(call)->directory, target.length);
    }
}

static void select_and_describe(struct native_call *call)
{
    struct file_view *view = view_of(call);
    struct span target;
    if (sim_read_slice(call, 1, &target) && check(call, select_named(call, view))) {
        describe_into(call, 1, file_selected(view), target.length);
    }
}

static void select_file(struct native_call *call)
{
    check(call, select_named(call, view_of(call)));
}

static void read_binary(struct native_call *call)
{
    struct span target;
    struct span bytes;
    if (sim_read_slice(call, 1, &target) &&
        check(call, file_read_binary(view_to_read(call), place(call, 0), target.length, &bytes))) {
        sim_copy_out(call, 1, bytes);
    }
}

static void update_binary(struct native_call *call)
{
    struct span bytes;
    if (!sim_read_slice(call, 1, &bytes)) {
        return;
    }
    if (card_has(native_host(call), DEFECT_UPDATE_ONE_SHORT) && bytes.length > 0) {
        bytes = span_first(bytes, bytes.length - 1);
    }
    if (quirk_applies(call, DEFECT_DENIAL_AFTER_WRITE, ACCESS_DOMAIN_NONE)) {
        struct file_view unchecked = *view_of(call);
        unchecked.rights = RIGHTS_ALL;
        file_update_binary(&unchecked, place(call, 0), bytes);
    }
    check_update(call, file_update_binary(view_to_update(call), place(call, 0), bytes));
}

static struct record_address record_address(const struct native_call *call)
{
    return (struct record_address){
        .number = place(call, 0), .mode = native_u8(call, 1), .offset = place(call, 2)};
}

static void read_record(struct native_call *call)
{
    struct span target;
    struct span bytes;
    if (sim_read_slice(call, 3, &target) &&
        check(call,
              file_read_record(view_to_read(call), record_address(call), target.length, &bytes))) {
        sim_copy_out(call, 3, bytes);
    }
}

static void update_record(struct native_call *call)
{
    struct span bytes;
    if (sim_read_slice(call, 3, &bytes)) {
        check_update(call, file_update_record(view_to_update(call), record_address(call), bytes));
    }
}

static void seek(struct native_call *call)
{
    struct file_view *view = view_of(call);
    struct span pattern;
    if (sim_read_slice(call, 1, &pattern) &&
        check(call, file_seek(view, native_u8(call, 0), pattern))) {
        native_return(call, (int)view->record);
    }
}

/* Returns the length of the new record. */
static void increase(struct native_call *call)
{
    struct file_view *view = view_of(call);
    const size_t record_size = view->file != NULL ? view->file->record_size : 0;
    struct span value;
    struct span target;
    struct span sum;
    if (native_read(call, native_reference(call, 0), native_short(call, 1), INCREASE_VALUE_SIZE,
                    &value) &&
        native_read(call, native_reference(call, 2), native_short(call, 3), (int)record_size,
                    &target) &&
        check(call, file_increase(view, value, &sum))) {
        sim_copy_out(call, 2, sum);
        native_return(call, (int)sum.length);
    }
}

static void invalidate(struct native_call *call)
{
    check(call, file_set_invalidated(view_of(call), true));
}

static void rehabilitate(struct native_call *call)
{
    check(call, file_set_invalidated(view_of(call), false));
}

static const struct native_method VIEW_METHODS[] = {
    {0, "status", "([BSS)S", status},
    {1, "increase", "([BS[BS)S", increase},
    {2, "invalidate", "()V", invalidate},
    {3, "rehabilitate", "()V", rehabilitate},
    {4, "readRecord", "(SBS[BSS)S", read_record},
    {5, "updateRecord", "(SBS[BSS)V", update_record},
    {6, "select", "(S[BSS)S", select_and_describe},
    {7, "select", "(S)V", select_file},
    {8, "seek", "(B[BSS)S", seek},
    {9, "readBinary", "(S[BSS)S", read_binary},
    {10, "updateBinary", "(S[BSS)V", update_binary},
};

static const struct native_class sim_view = {
    .token = 0,
    .name = "SIMView",
    .flags = NATIVE_INTERFACE,
    .interfaces = {&framework_shareable},
    .virtuals = NATIVE_METHODS(VIEW_METHODS),
};

static void get_the_sim_view(struct native_call *call)
{
    native_return(call, native_singleton(call, &sim_view));
}

static const struct native_method SYSTEM_STATICS[] = {
    {0, "getTheSIMView", "()Lsim/access/SIMView;", get_the_sim_view},
};

static const struct native_class sim_system = {
    .token = 1,
    .name = "SIMSystem",
    .statics = NATIVE_METHODS(SYSTEM_STATICS),
};

static const struct native_class *const CLASSES[] = {&sim_view, &sim_system, &sim_view_exception};

const struct native_package sim_access_package = {
    .name = "sim.access",
    .aid = {{0xA0, 0, 0, 0, 0x09, 0, 0x03, 0xFF, 0xFF, 0xFF, 0xFF, 0x89, 0x10, 0x71, 0, 0x01},
            AID_SIZE_MAX},
    .major = 2,
    .minor = 2,
    .classes = CLASSES,
    .class_count = COUNT_OF(CLASSES),
};
