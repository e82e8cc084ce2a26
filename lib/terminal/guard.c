#include "lib/terminal/guard.h"

#include <string.h>

#include "lib/bytes/tlv.h"
#include "lib/codec/install.h"
#include "lib/codec/probe.h"
#include "lib/codec/status_word.h"
#include "lib/codec/toolkit.h"

enum {
    /* Default selected is taken from its holder for good; mandated DAP stops all later loads. */
    PRIVILEGES_THAT_OUTLAST = 0x04 | 0x01
};

const char *const hazard_names[HAZARD_COUNT + 1] = {
    [HAZARD_BALLAST] = "ballast",
    [HAZARD_CARD_LIFE_CYCLE] = "card-life-cycle",
    [HAZARD_PUT_KEY] = "put-key",
    [HAZARD_PIN] = "pin",
    [HAZARD_AUTHENTICATION] = "authentication",
    [HAZARD_FILE_CHANGE] = "file-change",
};

static const struct {
    uint8_t ins;
    enum hazard hazard;
} hazardous_instructions[] = {
    {0x20, HAZARD_PIN},             /* VERIFY */
    {0x24, HAZARD_PIN},             /* CHANGE */
    {0x26, HAZARD_PIN},             /* DISABLE */
    {0x28, HAZARD_PIN},             /* ENABLE */
    {0x2C, HAZARD_PIN},             /* UNBLOCK */
    {0x50, HAZARD_AUTHENTICATION},  /* INITIALIZE UPDATE */
    {0x82, HAZARD_AUTHENTICATION},  /* EXTERNAL AUTHENTICATE */
    {0x88, HAZARD_AUTHENTICATION},  /* AUTHENTICATE, RUN GSM ALGORITHM */
    {0xD8, HAZARD_PUT_KEY},         /* PUT KEY */
    {0xE2, HAZARD_PUT_KEY},         /* STORE DATA, which can carry keys */
    {0xFE, HAZARD_CARD_LIFE_CYCLE}, /* TERMINATE CARD USAGE */
    {0x04, HAZARD_FILE_CHANGE},     /* INVALIDATE */
    {0x32, HAZARD_FILE_CHANGE},     /* INCREASE */
    {0xD4, HAZARD_FILE_CHANGE},     /* RESIZE FILE */
    {0xD6, HAZARD_FILE_CHANGE},     /* UPDATE BINARY */
    {0xDB, HAZARD_FILE_CHANGE},     /* SET DATA */
    {0xDC, HAZARD_FILE_CHANGE},     /* UPDATE RECORD */
    {0xE0, HAZARD_FILE_CHANGE},     /* CREATE FILE */
};

bool guard_permits(const struct guard *guard, enum hazard hazard, struct error *reason)
{
    return (guard->allowed & 1U << hazard) != 0 ||
           FAIL(reason, "this can do lasting harm, and needs `%s` under `allow` in the profile",
                hazard_names[hazard]);
}

static size_t find_creation(const struct guard *guard, struct span aid)
{
    size_t index = 0;
    while (index < guard->creation_count &&
           !span_equal(aid_span(&guard->creations[index].aid), aid)) {
        index++;
    }
    return index;
}

bool guard_owns(const struct guard *guard, struct span aid)
{
    return span_starts_with(aid, aid_span(&guard->own_prefix)) || probe_has_aid(aid) ||
           find_creation(guard, aid) < guard->creation_count;
}

static bool is_management(const struct apdu *command)
{
    return (command->cla & 0xF0) == CLA_PROPRIETARY;
}

static bool permits_change_of(const struct guard *guard, struct span aid, struct error *reason)
{
    return guard_owns(guard, aid) ||
           FAIL(reason, "only what the suite has created may be deleted, locked or changed");
}

static bool permits_delete(const struct guard *guard, struct span data, struct error *reason)
{
    struct reader reader = reader_of(data);
    do {
        struct tlv object;
        if (!tlv_read(&reader, LENGTH_BYTE, &object) || object.tag != TAG_AID) {
            return FAIL(reason, "DELETE may name nothing but AIDs");
        }
        if (!permits_change_of(guard, object.value, reason)) {
            return false;
        }
    } while (reader_has_more(&reader));
    return true;
}

static bool permits_operation(const struct guard *guard, struct span request, struct error *reason)
{
    struct reader reader = reader_of(request);
    switch (reader_u8(&reader)) {
    case PROBE_HOLD_PERSISTENT:
    case PROBE_HOLD_VOLATILE:
        return guard_permits(guard, HAZARD_BALLAST, reason);
    case PROBE_UPDATE_FILE:
        return guard_permits(guard, HAZARD_FILE_CHANGE, reason);
    default:
        return true;
    }
}

bool guard_permits_request(const struct guard *guard, struct span data, struct error *reason)
{
    return !span_starts_with(data, SPAN_OF_BYTES(PROBE_MARK)) ||
           permits_operation(guard, span_from(data, 1), reason);
}

/* The probe obeys a request in C9 even if its length is wrong. */
static bool permits_orders(const struct guard *guard, struct span c9, struct error *reason)
{
    struct reader reader = reader_of(c9);
    if (reader_u8(&reader) != PROBE_MARK) {
        return true;
    }
    reader_u8(&reader); /* flags */
    while (reader_has_more(&reader)) {
        if (!permits_operation(guard, span_from(reader.unread, 1), reason)) {
            return false;
        }
        reader_lv(&reader);
    }
    return true;
}

static bool permits_install(const struct guard *guard, const struct apdu *command,
                            struct error *reason)
{
    struct install_fields fields;
    install_parse(command->p1, command->data, &fields);
    struct reader privileges = reader_of(fields.value[FIELD_PRIVILEGES]);
    if ((reader_u8(&privileges) & PRIVILEGES_THAT_OUTLAST) != 0 &&
        !guard_permits(guard, HAZARD_CARD_LIFE_CYCLE, reason)) {
        return false;
    }
    if (probe_has_aid(fields.value[FIELD_CLASS]) &&
        !permits_orders(guard, fields.value[FIELD_APPLET], reason)) {
        return false;
    }
    if ((command->p1 & (INSTALL_FOR_LOAD | INSTALL_FOR_INSTALL)) != 0) {
        return guard->creation_count < GUARD_CREATIONS_MAX ||
               FAIL(reason, "a case may hold %d applets and packages", GUARD_CREATIONS_MAX);
    }
    return permits_change_of(guard, fields.value[FIELD_INSTANCE], reason);
}

static bool permits(const struct guard *guard, const struct apdu *command, struct error *reason)
{
    for (size_t i = 0; i < COUNT_OF(hazardous_instructions); i++) {
        if (hazardous_instructions[i].ins == command->ins) {
            return guard_permits(guard, hazardous_instructions[i].hazard, reason);
        }
    }
    switch (command->ins) {
    case INS_ENVELOPE: /* a packet made by hand has passed none of these checks */
        return !span_starts_with(command->data, SPAN_OF_BYTES(BER_SMS_PP_DOWNLOAD)) ||
               guard_permits(guard, HAZARD_AUTHENTICATION, reason);
    case INS_SET_STATUS:
        return (command->p1 & STATUS_OF_CARD) != 0
                   ? guard_permits(guard, HAZARD_CARD_LIFE_CYCLE, reason)
                   : permits_change_of(guard, command->data, reason);
    /* Outside class 8X these three delete or terminate a file. */
    case INS_DELETE:
        return is_management(command) ? permits_delete(guard, command->data, reason)
                                      : guard_permits(guard, HAZARD_FILE_CHANGE, reason);
    case INS_INSTALL:
        return is_management(command) ? permits_install(guard, command, reason)
                                      : guard_permits(guard, HAZARD_FILE_CHANGE, reason);
    case INS_LOAD:
        return is_management(command) || guard_permits(guard, HAZARD_FILE_CHANGE, reason);
    default:
        return command->p1 != PROBE_MARK || permits_operation(guard, command->data, reason);
    }
}

bool guard_permits_command(const struct guard *guard, struct span command, struct error *reason)
{
    struct apdu parsed;
    if (!apdu_parse(command, &parsed)) {
        /* A card may act on a malformed command all the same. */
        struct reader reader = reader_of(command);
        parsed = (struct apdu){.cla = reader_u8(&reader)};
        parsed.ins = reader_u8(&reader);
        parsed.p1 = reader_u8(&reader);
        parsed.data = span_from(command, APDU_HEADER_SIZE);
    }
    return permits(guard, &parsed, reason);
}

bool guard_permits_script(const struct guard *guard, struct span script, struct error *reason)
{
    struct reader reader = reader_of(script);
    while (reader_has_more(&reader)) {
        const struct span rest = reader.unread;
        struct apdu command;
        if (!apdu_read_scripted(&reader, &command)) {
            return guard_permits_command(guard, rest, reason);
        }
        if (!permits(guard, &command, reason)) {
            return false;
        }
    }
    return true;
}

static bool loads_or_installs(const struct apdu *command)
{
    return command->ins == INS_INSTALL || command->ins == INS_LOAD;
}

bool guard_needs_relief(const struct guard *guard, struct span script)
{
    struct reader reader = reader_of(script);
    struct apdu command;
    while (guard->refusal_pending && reader_has_more(&reader)) {
        if (!apdu_read_scripted(&reader, &command) || loads_or_installs(&command)) {
            return true;
        }
    }
    return false;
}

static void note_creation(struct guard *guard, struct span aid, bool is_package)
{
    struct creation creation = {.is_package = is_package};
    if (aid_from(aid, &creation.aid) && guard->creation_count < GUARD_CREATIONS_MAX &&
        find_creation(guard, aid) == guard->creation_count) {
        guard->creations[guard->creation_count++] = creation;
    }
}

void guard_forget(struct guard *guard, struct span aid)
{
    const size_t index = find_creation(guard, aid);
    if (index < guard->creation_count) {
        guard->creation_count--;
        memmove(&guard->creations[index], &guard->creations[index + 1],
                (guard->creation_count - index) * sizeof guard->creations[0]);
    }
}

static void note_deletion(struct guard *guard, struct span data)
{
    struct reader reader = reader_of(data);
    struct tlv object;
    while (tlv_read(&reader, LENGTH_BYTE, &object)) {
        guard_forget(guard, object.value);
    }
}

static void note_success(struct guard *guard, const struct apdu *command)
{
    if (command->ins == INS_DELETE) {
        note_deletion(guard, command->data);
    } else if (command->ins == INS_LOAD && (command->p1 & LOAD_LAST_BLOCK) != 0) {
        note_creation(guard, aid_span(&guard->loading), true);
    } else if (command->ins == INS_INSTALL) {
        struct install_fields fields;
        install_parse(command->p1, command->data, &fields);
        if ((command->p1 & INSTALL_FOR_INSTALL) != 0) {
            note_creation(guard, fields.value[FIELD_INSTANCE], false);
            guard->refusal_pending = false;
        } else if (!aid_from(fields.value[FIELD_PACKAGE], &guard->loading)) {
            guard->loading.length = 0;
        }
    }
}

void guard_observe(struct guard *guard, struct span script, const struct script_reply *reply)
{
    struct reader reader = reader_of(script);
    for (unsigned number = 1; reader_has_more(&reader); number++) {
        struct apdu command;
        const bool whole = apdu_read_scripted(&reader, &command);
        const bool succeeded =
            whole && reply != NULL &&
            (sw_is_error(reply->sw) ? number < reply->executed : sw_is_success(reply->sw));
        if (succeeded) {
            note_success(guard, &command);
        } else if (!whole || loads_or_installs(&command)) {
            guard->refusal_pending = true;
        }
    }
}
