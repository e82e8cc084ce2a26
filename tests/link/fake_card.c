#include "tests/link/fake_card.h"

#include "lib/bytes/hex.h"

enum {
    CLASS_THAT_FAILS = 0xFF
};

static bool fake_reset(struct link *link, struct link_session *session, struct error *error)
{
    struct fake_card *card = (struct fake_card *)link;
    card->resets++;
    card->commands = 0;
    struct builder atr = BUILDER_OF_ARRAY(session->atr);
    const bool parsed = hex_parse(card->atr, &atr, error);
    session->atr_length = atr.length;
    session->protocol = PROTOCOL_T0;
    return parsed;
}

static bool fake_transmit(struct link *link, struct span command, struct builder *answer,
                          struct error *error)
{
    struct fake_card *card = (struct fake_card *)link;
    if (span_starts_with(command, SPAN_OF_BYTES(CLASS_THAT_FAILS))) {
        return FAIL(error, "the fake card broke");
    }
    builder_u8(answer, ++card->commands);
    builder_put(answer, command);
    builder_u16(answer, 0x9000);
    return true;
}

struct fake_card fake_card_make(void)
{
    return (struct fake_card){.link = {"fake card", fake_reset, fake_transmit, NULL},
                              .atr = FAKE_CARD_ATR};
}
