#include "lib/link/pcsc.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"
#include "lib/bytes/hex.h"
#include "lib/link/pcsc_failure.h"

static enum pcsc_reader_state state_of(DWORD flags)
{
    if ((flags & SCARD_STATE_PRESENT) == 0) {
        return (flags & SCARD_STATE_EMPTY) != 0 ? PCSC_READER_EMPTY : PCSC_READER_UNAVAILABLE;
    }
    if ((flags & (SCARD_STATE_EXCLUSIVE | SCARD_STATE_INUSE)) != 0) {
        return PCSC_READER_IN_USE;
    }
    return (flags & SCARD_STATE_MUTE) != 0 ? PCSC_READER_MUTE : PCSC_READER_CARD;
}

static bool add_reader(SCARDCONTEXT context, const char *name, struct pcsc_readers *readers,
                       struct error *error)
{
    /* Any state is news to a caller who is unaware, so this returns at once. */
    SCARD_READERSTATE status = {.szReader = name, .dwCurrentState = SCARD_STATE_UNAWARE};
    const LONG code = SCardGetStatusChange(context, 0, &status, 1);
    const bool gone = code == SCARD_E_UNKNOWN_READER || code == SCARD_E_READER_UNAVAILABLE;
    if (!gone && !pcsc_succeeded(code, name, error)) {
        return false;
    }
    struct pcsc_reader reader = {
        .name = memory_copy_string(name),
        .state = gone ? PCSC_READER_UNAVAILABLE : state_of(status.dwEventState),
    };
    if (reader.state == PCSC_READER_CARD || reader.state == PCSC_READER_IN_USE) {
        const struct span atr = span_first(SPAN_OF_ARRAY(status.rgbAtr), status.cbAtr);
        struct builder copy = BUILDER_OF_ARRAY(reader.atr);
        builder_put(&copy, atr);
        reader.atr_length = copy.length;
    }
    readers->items = memory_resize(readers->items, readers->count + 1, sizeof reader);
    readers->items[readers->count++] = reader;
    return true;
}

static bool add_readers(SCARDCONTEXT context, struct pcsc_readers *readers, struct error *error)
{
    /* The library allocates, so a reader that is plugged in meanwhile cannot outgrow the buffer. */
    char *names = NULL;
    DWORD size = SCARD_AUTOALLOCATE;
    if (!pcsc_succeeded(SCardListReaders(context, NULL, (LPSTR)&names, &size), NULL, error)) {
        return false;
    }
    bool added = true;
    for (const char *name = names; added && name != NULL && *name != '\0';
         name += strlen(name) + 1) {
        added = add_reader(context, name, readers, error);
    }
    SCardFreeMemory(context, names);
    return added &&
           (readers->count > 0 || pcsc_succeeded(SCARD_E_NO_READERS_AVAILABLE, NULL, error));
}

bool pcsc_readers_list(struct pcsc_readers *readers, struct error *error)
{
    *readers = (struct pcsc_readers){0};
    SCARDCONTEXT context = 0;
    if (!pcsc_succeeded(SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &context), NULL,
                        error)) {
        return false;
    }
    const bool listed = add_readers(context, readers, error);
    SCardReleaseContext(context);
    if (!listed) {
        pcsc_readers_free(readers);
    }
    return listed;
}

void pcsc_readers_free(struct pcsc_readers *readers)
{
    for (size_t i = 0; i < readers->count; i++) {
        free(readers->items[i].name);
    }
    free(readers->items);
    *readers = (struct pcsc_readers){0};
}

void pcsc_readers_format(struct text *out, const struct pcsc_readers *readers)
{
    static const char *const state_names[] = {
        [PCSC_READER_EMPTY] = "empty",
        [PCSC_READER_CARD] = "card",
        [PCSC_READER_IN_USE] = "in use",
        [PCSC_READER_MUTE] = "mute",
        [PCSC_READER_UNAVAILABLE] = "unavailable",
    };
    for (size_t i = 0; i < readers->count; i++) {
        const struct pcsc_reader *reader = &readers->items[i];
        text_format(out, "%s: %s", reader->name, state_names[reader->state]);
        if (reader->atr_length > 0) {
            text_append(out, ", ATR ");
            hex_format(out, span_of(reader->atr, reader->atr_length));
        }
        text_append(out, "\n");
    }
}

static bool holds_card(const struct pcsc_reader *reader)
{
    return reader->state != PCSC_READER_EMPTY && reader->state != PCSC_READER_UNAVAILABLE;
}

static void explain_choice(const struct pcsc_readers *readers, const char *wanted, size_t matches,
                           struct error *error)
{
    struct text message = {0};
    if (wanted == NULL) {
        text_append(&message, matches == 0 ? "no card is in any reader. Insert one"
                                           : "several readers hold a card. Name one with "
                                             "--card pcsc:READER");
    } else if (matches == 0) {
        text_format(&message, "no reader's name contains \"%s\"", wanted);
    } else {
        text_format(&message, "several readers' names contain \"%s\". Give more of the name",
                    wanted);
    }
    text_append(&message, ". The readers are:\n");
    pcsc_readers_format(&message, readers);
    error_set(error, "%.*s", (int)(message.length - strlen("\n")), text_string(&message));
    text_free(&message);
}

const struct pcsc_reader *pcsc_readers_choose(const struct pcsc_readers *readers,
                                              const char *wanted, struct error *error)
{
    if (wanted != NULL && wanted[0] == '\0') {
        wanted = NULL;
    }
    const struct pcsc_reader *match = NULL;
    size_t matches = 0;
    for (size_t i = 0; i < readers->count; i++) {
        const struct pcsc_reader *reader = &readers->items[i];
        if (wanted != NULL && strcmp(reader->name, wanted) == 0) {
            return reader;
        }
        if (wanted != NULL ? strstr(reader->name, wanted) != NULL : holds_card(reader)) {
            match = reader;
            matches++;
        }
    }
    if (matches != 1) {
        explain_choice(readers, wanted, matches, error);
        return NULL;
    }
    return match;
}
