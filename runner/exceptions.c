#include "runner/exceptions.h"

#include <string.h>

#include "lib/bytes/hex.h"
#include "lib/bytes/reader.h"
#include "runner/yaml/value.h"

/* Reasons count from 1. */
static const struct exception {
    const char *name;
    enum probe_outcome outcome;
    const char *const *reasons;
} exceptions[] = {
    {"ToolkitException", PROBE_THREW_TOOLKIT,
     WORDS("HANDLER_OVERFLOW", "HANDLER_NOT_AVAILABLE", "UNAVAILABLE_ELEMENT",
           "MENU_ENTRY_NOT_FOUND", "REGISTRY_ERROR", "EVENT_NOT_SUPPORTED",
           "EVENT_ALREADY_REGISTERED", "OUT_OF_TLV_BOUNDARIES", "ME_PROFILE_NOT_AVAILABLE",
           "ALLOWED_LENGTH_EXCEEDED", "NO_TIMER_AVAILABLE", "INVALID_TIMER_ID", "EVENT_NOT_ALLOWED",
           "BAD_INPUT_PARAMETER", "COMMAND_NOT_ALLOWED", "TAR_NOT_DEFINED")},
    {"SIMViewException", PROBE_THREW_FILE,
     WORDS("NO_EF_SELECTED", "FILE_INCONSISTENT", "AC_NOT_FULFILLED", "FILE_NOT_FOUND",
           "INTERNAL_ERROR", "INVALIDATION_STATUS_CONTRADICTION", "OUT_OF_FILE_BOUNDARIES",
           "OUT_OF_RECORD_BOUNDARIES", "RECORD_NUMBER_NOT_AVAILABLE", "INVALID_MODE",
           "PATTERN_NOT_FOUND", "MAX_VALUE_REACHED", "MEMORY_PROBLEM")},
    {"SystemException", PROBE_THREW_SYSTEM,
     WORDS("ILLEGAL_VALUE", "NO_TRANSIENT_SPACE", "ILLEGAL_TRANSIENT", "ILLEGAL_AID", "NO_RESOURCE",
           "ILLEGAL_USE")},
    {"CardRuntimeException", PROBE_THREW_CARD_RUNTIME, WORDS(NULL)},
    {"RuntimeException", PROBE_THREW_OTHER, WORDS(NULL)},
};

static uint16_t reason_of(const struct probe_result *result)
{
    struct reader reader = reader_of(result->data);
    return reader_u16(&reader);
}

static bool exception_matches(struct reading *reading, const struct node *pattern,
                              const struct probe_result *result)
{
    struct arena *arena = reading->arena;
    const char *reason = pattern->text + strcspn(pattern->text, ".");
    const char *name = arena_format(arena, "%.*s", (int)(reason - pattern->text), pattern->text);
    const struct exception *exception =
        READ_ROW(reading, node_scalar(arena, pattern->position, name), "exception", exceptions);
    const bool same_reason =
        *reason == '\0' || read_choice(reading, node_scalar(arena, pattern->position, reason + 1),
                                       "reason", exception->reasons) +
                                   1 ==
                               reason_of(result);
    return same_reason && result->outcome == exception->outcome;
}

bool result_matches(struct reading *reading, const struct node *pattern,
                    const struct probe_result *result)
{
    const char *text = read_text(reading, pattern);
    const bool returned = result->outcome == PROBE_RETURNED;
    if (strcmp(text, "ok") == 0 || strcmp(text, "exception") == 0) {
        return returned == (strcmp(text, "ok") == 0);
    }
    if (value_is_word(pattern)) {
        return exception_matches(reading, pattern, result);
    }
    return read_pattern(reading, pattern, UP_TO(UINT8_MAX), result->data) && returned;
}

void result_format(struct text *out, const struct probe_result *result)
{
    if (result->outcome == PROBE_RETURNED) {
        text_append(out, result->data.length == 0 ? "ok" : "");
        hex_format(out, result->data);
        return;
    }
    const struct exception *exception = &exceptions[result->outcome - PROBE_THREW_TOOLKIT];
    text_append(out, exception->name);
    for (size_t i = 0; exception->reasons[i] != NULL; i++) {
        if (i + 1 == reason_of(result)) {
            text_format(out, ".%s", exception->reasons[i]);
            return;
        }
    }
    if (result->data.length > 0) {
        text_format(out, " with reason %04X", reason_of(result));
    }
}
