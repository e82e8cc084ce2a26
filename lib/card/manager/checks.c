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
        return REFUSE(card, SW_CONDITIONS_NOT_SATISFIED, "AID %s is in use", AID_TEXT(aid));
    }
    return SW_OK;
}

uint16_t manager_memory_word(const struct card *card)
{
    switch (card->config.traits->edition) {
    case EDITION_REL5:
        return SW_MEMORY_FAILURE;
    }
    return SW_OUT_OF_MEMORY;
}

/* TS 23.048 A.1.1.4.2.2: that much must be free. Only what is really used is then taken. */
uint16_t manager_check_memory(const struct card *card, const struct install_fields *fields,
                              enum install_field figure)
{
    const size_t required = install_number(fields, figure);
    const size_t available =
        vm_memory_available(card->vm, figure == FIELD_VOLATILE ? VM_VOLATILE : VM_PERSISTENT);
    if (required > available) {
        return REFUSE(card, manager_memory_word(card), "%s asks for %zu bytes, and %zu are free",
                      install_field_name(figure), required, available);
    }
    return SW_OK;
}
