#include "lib/codec/trace.h"

#include "lib/bytes/hex.h"

void trace_add(struct trace *trace, enum trace_kind kind, struct span bytes)
{
    if (trace == NULL) {
        return;
    }
    struct trace_entry *entry = arena_alloc(&trace->arena, 1, sizeof *entry);
    entry->kind = kind;
    entry->bytes = span_of(arena_copy(&trace->arena, bytes.data, bytes.length), bytes.length);
    *(trace->last != NULL ? &trace->last->next : &trace->first) = entry;
    trace->last = entry;
}

void trace_note(struct trace *trace, const char *note)
{
    trace_add(trace, TRACE_NOTE, span_of_string(note));
}

void trace_format(struct text *out, const struct trace *trace)
{
    static const char *const labels[] = {
        [TRACE_NOTE] = "",
        [TRACE_ATR] = "  reset   ",
        [TRACE_COMMAND] = "        > ",
        [TRACE_ANSWER] = "        < ",
        [TRACE_PACKET] = "  packet  ",
        [TRACE_RECEIPT] = "  receipt ",
    };
    for (const struct trace_entry *entry = trace->first; entry != NULL; entry = entry->next) {
        text_append(out, labels[entry->kind]);
        if (entry->kind == TRACE_NOTE) {
            text_format(out, "%.*s", (int)entry->bytes.length, (const char *)entry->bytes.data);
        } else {
            hex_format(out, entry->bytes);
        }
        text_append(out, "\n");
    }
}

void trace_free(struct trace *trace)
{
    arena_free(&trace->arena);
    *trace = (struct trace){0};
}
