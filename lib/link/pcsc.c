#include "lib/link/pcsc.h"

#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/link/pcsc_failure.h"
#include "lib/link/received.h"

struct pcsc_link {
    struct link link;
    char *reader;
    SCARDCONTEXT context;
    SCARDHANDLE card;
    DWORD protocol;

    /* As much as PC/SC can deliver: a buffer that is too small loses the answer. */
    uint8_t received[MAX_BUFFER_SIZE_EXTENDED];
};

static bool read_atr(const struct pcsc_link *pcsc, struct link_session *session,
                     struct error *error)
{
    DWORD name_size = 0;
    DWORD state = 0;
    DWORD protocol = 0;
    DWORD length = sizeof session->atr;
    const LONG code =
        SCardStatus(pcsc->card, NULL, &name_size, &state, &protocol, session->atr, &length);
    session->atr_length = span_first(SPAN_OF_ARRAY(session->atr), length).length;
    return pcsc_succeeded(code, pcsc->reader, error);
}

/* A cold reset, as a phone gives: after a warm one a card may show another ATR and mode. */
static LONG power_cycle(struct pcsc_link *pcsc, DWORD protocols)
{
    return SCardReconnect(pcsc->card, SCARD_SHARE_EXCLUSIVE, protocols, SCARD_UNPOWER_CARD,
                          &pcsc->protocol);
}

/* Left to itself pcscd takes T=1 wherever it is offered, while a SIM's terminal speaks T=0. */
static DWORD protocols_to_ask(const struct link_session *session)
{
    enum protocol first;
    const bool known = atr_protocol(span_of(session->atr, session->atr_length), &first);
    return known && first == PROTOCOL_T0 ? SCARD_PROTOCOL_T0 : SCARD_PROTOCOL_ANY;
}

static bool pcsc_reset(struct link *link, struct link_session *session, struct error *error)
{
    struct pcsc_link *pcsc = (struct pcsc_link *)link;

    /* This fails if the card was ever pulled. Reconnecting would accept another in its place. */
    if (!read_atr(pcsc, session, error)) {
        return false;
    }
    const DWORD asked = protocols_to_ask(session);
    LONG code = power_cycle(pcsc, asked);
    if (code == SCARD_E_PROTO_MISMATCH && asked != SCARD_PROTOCOL_ANY) {
        code = power_cycle(pcsc, SCARD_PROTOCOL_ANY);
    }
    session->protocol = pcsc->protocol == SCARD_PROTOCOL_T1 ? PROTOCOL_T1 : PROTOCOL_T0;
    return pcsc_succeeded(code, pcsc->reader, error) && read_atr(pcsc, session, error);
}

static bool pcsc_transmit(struct link *link, struct span command, struct builder *answer,
                          struct error *error)
{
    struct pcsc_link *pcsc = (struct pcsc_link *)link;
    const SCARD_IO_REQUEST *header =
        pcsc->protocol == SCARD_PROTOCOL_T1 ? SCARD_PCI_T1 : SCARD_PCI_T0;
    DWORD length = sizeof pcsc->received;
    LONG code = SCardTransmit(pcsc->card, header, command.data, (DWORD)command.length, NULL,
                              pcsc->received, &length);

    /* Some drivers report success when the card leaves in the middle of a command. */
    if (code == SCARD_E_NO_SMARTCARD || (code == SCARD_S_SUCCESS && length < RECEIVED_ANSWER_MIN)) {
        code = SCARD_W_REMOVED_CARD;
    }
    return pcsc_succeeded(code, pcsc->reader, error) &&
           received_answer(span_first(SPAN_OF_ARRAY(pcsc->received), length), answer, error);
}

/* Powers the card down, so that the next program finds no session of ours open. */
static void pcsc_close(struct link *link)
{
    struct pcsc_link *pcsc = (struct pcsc_link *)link;
    SCardDisconnect(pcsc->card, SCARD_UNPOWER_CARD);
    SCardReleaseContext(pcsc->context);
    free(pcsc->reader);
    free(pcsc);
}

static struct link *connect_to(const struct pcsc_reader *reader, struct error *error)
{
    /* SCardConnect() would wait without end for another program's transaction. */
    if (reader->state == PCSC_READER_IN_USE) {
        pcsc_failure_explain(SCARD_E_SHARING_VIOLATION, reader->name, error);
        return NULL;
    }
    SCARDCONTEXT context = 0;
    if (!pcsc_succeeded(SCardEstablishContext(SCARD_SCOPE_SYSTEM, NULL, NULL, &context), NULL,
                        error)) {
        return NULL;
    }
    SCARDHANDLE card = 0;
    DWORD protocol = 0;
    const LONG code = SCardConnect(context, reader->name, SCARD_SHARE_EXCLUSIVE, SCARD_PROTOCOL_ANY,
                                   &card, &protocol);
    if (!pcsc_succeeded(code, reader->name, error)) {
        SCardReleaseContext(context);
        return NULL;
    }
    struct pcsc_link *pcsc = memory_alloc(1, sizeof *pcsc);
    pcsc->reader = memory_copy_string(reader->name);
    pcsc->link = (struct link){pcsc->reader, pcsc_reset, pcsc_transmit, pcsc_close};
    pcsc->context = context;
    pcsc->card = card;
    pcsc->protocol = protocol;
    return &pcsc->link;
}

struct link *pcsc_link_open(const char *wanted, struct error *error)
{
    struct pcsc_readers readers;
    if (!pcsc_readers_list(&readers, error)) {
        return NULL;
    }
    const struct pcsc_reader *reader = pcsc_readers_choose(&readers, wanted, error);
    struct link *link = reader != NULL ? connect_to(reader, error) : NULL;
    pcsc_readers_free(&readers);
    return link;
}
