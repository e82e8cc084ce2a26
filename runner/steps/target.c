#include "runner/steps/target.h"

#include "lib/codec/probe.h"
#include "runner/yaml/value.h"

enum {
    WRONG_AID_SIZE_MAX = 64
};

struct named_aid {
    const char *word;
    enum probe_name name;
};

struct span target_read_package(struct trial *trial, const struct node *node)
{
    static const struct named_aid packages[] = {{"probe", PROBE_PACKAGE},
                                                {"spare", PROBE_SPARE_PACKAGE}};
    return value_is_word(node)
               ? probe_aid(READ_ROW(&trial->reading, node, "package", packages)->name)
               : read_hex(&trial->reading, node, UP_TO(WRONG_AID_SIZE_MAX));
}

struct span target_read_class(struct trial *trial, const struct node *node)
{
    static const struct named_aid classes[] = {{"toolkit", PROBE_TOOLKIT_CLASS},
                                               {"plain", PROBE_PLAIN_CLASS},
                                               {"spare", PROBE_SPARE_CLASS}};
    return value_is_word(node) ? probe_aid(READ_ROW(&trial->reading, node, "class", classes)->name)
                               : read_hex(&trial->reading, node, UP_TO(WRONG_AID_SIZE_MAX));
}

struct target target_read(struct trial *trial, const struct node *node)
{
    struct reading *reading = &trial->reading;
    if (node->kind != NODE_MAP) {
        struct applet *applet = trial_applet(trial, node);
        return (struct target){aid_span(&applet->aid), STATUS_OF_APPLETS, applet};
    }
    read_map(reading, node, WORDS("aid", "package"));
    if (node->count != 1) {
        reading_fail(reading, node, "expected either `aid` or `package`");
    }
    const struct node *package = node_get(node, "package");
    if (package != NULL) {
        return (struct target){target_read_package(trial, package), STATUS_OF_PACKAGES, NULL};
    }
    return (struct target){
        read_hex(reading, node_get(node, "aid"), FROM_TO(AID_SIZE_MIN, AID_SIZE_MAX)),
        STATUS_OF_APPLETS, NULL};
}
