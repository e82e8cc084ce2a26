/* The record of what passed between terminal and card. A zeroed struct is an empty trace. */
#ifndef SIMPROOF_CODEC_TRACE_H
#define SIMPROOF_CODEC_TRACE_H

#include "lib/base/arena.h"
#include "lib/base/text.h"
#include "lib/bytes/span.h"

enum trace_kind {
    TRACE_NOTE,    /* text: what the following exchanges are for */
    TRACE_ATR,     /* the card was reset */
    TRACE_COMMAND, /* on the wire */
    TRACE_ANSWER,
    TRACE_PACKET,  /* the clear data of a command packet, before its envelopes */
    TRACE_RECEIPT, /* the status byte and clear data of a verified response packet */
};

struct trace_entry {
    enum trace_kind kind;
    struct span bytes;
    struct trace_entry *next;
};

struct trace {
    struct arena arena;
    struct trace_entry *first;
    struct trace_entry *last;
};

/* Copies the bytes. Does nothing if `trace` is NULL. */
void trace_add(struct trace *trace, enum trace_kind kind, struct span bytes);
void trace_note(struct trace *trace, const char *note);

/* One line an entry. */
void trace_format(struct text *out, const struct trace *trace);

void trace_free(struct trace *trace);

#endif
