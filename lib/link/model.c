#include "lib/link/model.h"

#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/codec/apdu.h"
#include "lib/link/received.h"

struct model_link {
    struct link link;
    struct card *card;
};

static struct card *card_of(struct link *link)
{
    return ((struct model_link *)link)->card;
}

static bool model_reset(struct link *link, struct link_session *session, struct error *error)
{
    card_reset(card_of(link));
    return received_atr(card_atr(card_of(link)), session, error);
}

static bool model_transmit(struct link *link, struct span command, struct builder *answer,
                           struct error *error)
{
    uint8_t storage[APDU_RESPONSE_MAX];
    struct builder received = BUILDER_OF_ARRAY(storage);
    card_process(card_of(link), command, &received);
    return received_answer(builder_span(&received), answer, error);
}

static void model_close(struct link *link)
{
    card_free(card_of(link));
    free(link);
}

struct link *model_link_open(const struct card_config *config, struct error *error)
{
    struct card *card = card_create(config, error);
    if (card == NULL) {
        return NULL;
    }
    struct model_link *model = memory_alloc(1, sizeof *model);
    model->link = (struct link){"reference card", model_reset, model_transmit, model_close};
    model->card = card;
    return &model->link;
}
