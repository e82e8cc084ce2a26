/* The checks that several commands make. */
#include "lib/card/manager/commands.h"

bool manager_read_aid_object(struct span data, struct span *aid)
{
    struct reader reader = reader_of(data);
    const uint8_t tag = reader_u8(&reader);
    *aid = reader_lv(&reader);
    return tag == TAG_AID && reader_done(&reader);
}

uint16_t manager_check_aid_is_free(const struct card *card, const struct aid *aid)
{
    if (aid_equal(aid, &card->config.traits->manager_aid) ||
        vm_package_find(card->vm, aid) != NULL ||
        registry_find(&card->registry, aid_span(aid)) != NULL) {
        return REFUSE(card, manager_unnamed_word(card, SW_CONDITIONS_NOT_SATISFIED, SW_WRONG_DATA),
                      "AID %s is in use", AID_TEXT(aid));
    }
    return SW_OK;
}

uint16_t manager_unnamed_word(const struct card *card, uint16_t usual, uint16_t other)
{
    return card_has(card, VARIATION_OTHER_ERROR_WORDS) ? other : usual;
}
