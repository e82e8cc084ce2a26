#include "lib/card/quirks/residents.h"

#include "lib/bytes/tlv.h"
#include "lib/card/state.h"
#include "lib/codec/install_writer.h"

/* As in fixtures/applets/resident. */
#define PACKAGE_AID 0xF0, 'S', 'I', 'M', 'R', 0x01
#define CLASS_AID PACKAGE_AID, 0x01

enum manner {
    MANNER_QUIET,
    MANNER_CHATTY,
    MANNER_ENDLESS,
};

enum {
    ENTRIES_MAX = 4,
    TEXT_LENGTH = 8,
};

enum fate {
    FATE_SELECTABLE,
    FATE_NOT_SELECTABLE,
    FATE_LOCKED,
    FATE_DELETED, /* after the others are installed, so that it leaves a gap */
};

static const struct resident {
    enum quirk_id variation;
    enum fate fate;
    enum manner manner;
    uint8_t priority;
    uint8_t timers;
    uint8_t entry_count;
    uint8_t identifiers[ENTRIES_MAX];
    uint8_t disabled; /* a bit for each entry */
} RESIDENTS[] = {
    {VARIATION_RESIDENT_APPLETS,
     FATE_SELECTABLE,
     MANNER_QUIET,
     0x01,
     2,
     4,
     {0x01, 0x02, 0x7E, 0},
     2},
    {VARIATION_RESIDENT_APPLETS, FATE_DELETED, MANNER_QUIET, 0x80, 0, 1, {0}, 0},
    {VARIATION_RESIDENT_APPLETS, FATE_NOT_SELECTABLE, MANNER_QUIET, 0x80, 0, 2, {0x04, 0}, 0},
    {VARIATION_RESIDENT_APPLETS, FATE_LOCKED, MANNER_QUIET, 0x80, 0, 1, {0x05}, 0},
    {VARIATION_RESIDENT_APPLETS, FATE_SELECTABLE, MANNER_QUIET, 0xFF, 0, 1, {0}, 0},
    {VARIATION_CHATTY_APPLET, FATE_SELECTABLE, MANNER_CHATTY, 0x01, 0, 0, {0}, 0},
    {VARIATION_ENDLESS_APPLET, FATE_SELECTABLE, MANNER_ENDLESS, 0x80, 0, 0, {0}, 0},
};

/* Its TAR is 52 53 and its number, from 01. */
static struct aid aid_of(const struct resident *resident)
{
    const uint8_t number = (uint8_t)(resident - RESIDENTS + 1);
    return (struct aid){{PACKAGE_AID, 0, 0, 0, 0, 0, 0, 'R', 'S', number, 0x01}, AID_SIZE_MAX};
}

static bool manage(struct card *card, struct apdu command, struct error *error)
{
    uint8_t storage[MANAGER_OUTPUT_MAX];
    struct builder output = BUILDER_OF_ARRAY(storage);
    command.cla = CLA_PROPRIETARY;
    const uint16_t sw = manager_command(card, &command, &output);
    return sw == SW_OK ||
           FAIL(error, "the resident applet cannot be put on the card: instruction %02X got %04X",
                command.ins, sw);
}

static bool send_install(struct card *card, uint8_t purpose, const struct install_recipe *recipe,
                         struct error *error)
{
    uint8_t storage[APDU_DATA_MAX];
    struct builder data = BUILDER_OF_ARRAY(storage);
    install_write(&data, recipe);
    return manage(
        card, (struct apdu){.ins = INS_INSTALL, .p1 = purpose, .data = builder_span(&data)}, error);
}

/* The fields that are the same for load and for install. */
static struct install_recipe common_recipe(void)
{
    static const uint8_t package[] = {PACKAGE_AID};
    struct install_recipe recipe = {0};
    install_recipe_set(&recipe, FIELD_PACKAGE, SPAN_OF_ARRAY(package));
    install_recipe_set(&recipe, FIELD_TOKEN, (struct span){0});
    recipe.fields[FIELD_PARAMETERS].kind = RECIPE_NESTED;
    recipe.fields[FIELD_SYSTEM].kind = RECIPE_NESTED;
    return recipe;
}

static bool load(struct card *card, struct span components, struct error *error)
{
    struct install_recipe recipe = common_recipe();
    install_recipe_set(&recipe, FIELD_CLASS, (struct span){0});
    install_recipe_set(&recipe, FIELD_INSTANCE, (struct span){0});
    install_recipe_set(&recipe, FIELD_CODE, SPAN_OF_BYTES(0, 0));
    uint8_t storage[APDU_HEADER_SIZE];
    struct builder head = BUILDER_OF_ARRAY(storage);
    builder_u8(&head, TAG_LOAD_FILE);
    builder_length(&head, LENGTH_BER, components.length);
    struct apdu block = {.ins = INS_LOAD, .data = builder_span(&head)};
    bool loaded =
        send_install(card, INSTALL_FOR_LOAD, &recipe, error) && manage(card, block, error);
    while (loaded && components.length > 0) {
        block.data = span_first(components, APDU_DATA_MAX);
        components = span_from(components, APDU_DATA_MAX);
        block.p1 = components.length == 0 ? LOAD_LAST_BLOCK : 0;
        block.p2++;
        loaded = manage(card, block, error);
    }
    return loaded;
}

static bool install(struct card *card, const struct resident *resident, struct error *error)
{
    uint8_t storage[APDU_DATA_MAX];
    struct builder toolkit = BUILDER_OF_ARRAY(storage);
    builder_put(&toolkit, SPAN_OF_BYTES(1, ACCESS_DOMAIN_NONE, resident->priority, resident->timers,
                                        TEXT_LENGTH, resident->entry_count));
    for (size_t i = 0; i < resident->entry_count; i++) {
        builder_put(&toolkit, SPAN_OF_BYTES(MENU_POSITION_LAST, resident->identifiers[i]));
    }
    builder_put(&toolkit, SPAN_OF_BYTES(0, 0)); /* no channels, and an empty MSL */

    const struct aid aid = aid_of(resident);
    struct install_recipe recipe = common_recipe();
    install_recipe_set(&recipe, FIELD_CLASS, SPAN_OF_BYTES(CLASS_AID));
    install_recipe_set(&recipe, FIELD_INSTANCE, aid_span(&aid));
    install_recipe_set(&recipe, FIELD_PRIVILEGES, SPAN_OF_BYTES(0));
    install_recipe_set(&recipe, FIELD_NONVOLATILE, SPAN_OF_BYTES(0, 0));
    install_recipe_set(&recipe, FIELD_VOLATILE, SPAN_OF_BYTES(0, 0));
    install_recipe_set(&recipe, FIELD_TOOLKIT, builder_span(&toolkit));
    install_recipe_set(&recipe, FIELD_APPLET,
                       SPAN_OF_BYTES(resident->entry_count, resident->disabled, resident->timers,
                                     (uint8_t)resident->manner));
    const uint8_t purpose = resident->fate == FATE_NOT_SELECTABLE
                                ? INSTALL_FOR_INSTALL
                                : INSTALL_FOR_INSTALL | INSTALL_FOR_MAKE_SELECTABLE;
    return send_install(card, purpose, &recipe, error);
}

static bool meet_fate(struct card *card, const struct resident *resident, struct error *error)
{
    const struct aid aid = aid_of(resident);
    if (resident->fate == FATE_LOCKED) {
        const struct apdu lock = {.ins = INS_SET_STATUS,
                                  .p1 = STATUS_OF_APPLETS,
                                  .p2 = LIFE_LOCKED,
                                  .data = aid_span(&aid)};
        return manage(card, lock, error);
    }
    uint8_t storage[APDU_DATA_MAX];
    struct builder name = BUILDER_OF_ARRAY(storage);
    tlv_put(&name, TAG_AID, aid_span(&aid));
    return resident->fate != FATE_DELETED ||
           manage(card, (struct apdu){.ins = INS_DELETE, .data = builder_span(&name)}, error);
}

static bool populate(struct card *card, const struct quirk_set *quirks, struct error *error)
{
    bool done = load(card, card->config.resident, error);
    for (size_t i = 0; done && i < COUNT_OF(RESIDENTS); i++) {
        done = !quirks->on[RESIDENTS[i].variation] || install(card, &RESIDENTS[i], error);
    }
    for (size_t i = 0; done && i < COUNT_OF(RESIDENTS); i++) {
        done = !quirks->on[RESIDENTS[i].variation] || meet_fate(card, &RESIDENTS[i], error);
    }
    return done;
}

/* NULL if none is on. */
static const struct quirk *variation_with_residents(const struct card *card)
{
    for (size_t i = 0; i < COUNT_OF(RESIDENTS); i++) {
        if (card_has(card, RESIDENTS[i].variation)) {
            return quirk_at(RESIDENTS[i].variation);
        }
    }
    return NULL;
}

bool residents_install(struct card *card, struct error *error)
{
    const struct quirk *variation = variation_with_residents(card);
    if (variation == NULL) {
        return true;
    }
    if (card->config.resident.length == 0) {
        return FAIL(error,
                    "the variation %s needs the load file of resident.cap, but none is given",
                    variation->name);
    }
    /* No defect is to keep them off the card. */
    const struct quirk_set quirks = card->config.quirks;
    card->config.quirks = (struct quirk_set){0};
    const bool done = populate(card, &quirks, error);
    card->config.quirks = quirks;
    return done;
}
