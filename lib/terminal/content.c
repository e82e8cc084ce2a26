#include "lib/terminal/content.h"

#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/bytes/tlv.h"
#include "lib/codec/status_word.h"

enum {
    LOAD_FILE_HEADER_MAX = 4,
    LOAD_BLOCKS_MAX = 256,
    REPLY_TO_GET_RESPONSE = 2,
};

void content_load_recipe(struct install_recipe *recipe, const struct cap_file *package,
                         uint8_t code_size[2])
{
    code_size[0] = (uint8_t)(package->load_file.length >> 8);
    code_size[1] = (uint8_t)package->load_file.length;
    *recipe = (struct install_recipe){0};
    install_recipe_set(recipe, FIELD_PACKAGE, aid_span(&package->package));
    install_recipe_set(recipe, FIELD_CLASS, (struct span){0});
    install_recipe_set(recipe, FIELD_INSTANCE, (struct span){0});
    recipe->fields[FIELD_PARAMETERS].kind = RECIPE_NESTED;
    recipe->fields[FIELD_SYSTEM].kind = RECIPE_NESTED;
    install_recipe_set(recipe, FIELD_CODE, span_of(code_size, 2));
    install_recipe_set(recipe, FIELD_TOKEN, (struct span){0});
}

static bool send_blocks(struct terminal *terminal, struct span rest, struct manager_reply *reply,
                        struct error *error)
{
    for (unsigned number = 0; rest.length > 0 && manager_succeeded(reply); number++) {
        const struct span block = span_first(rest, terminal->config->load_block_size);
        rest = span_from(rest, block.length);
        const struct apdu load = {.cla = CLA_PROPRIETARY,
                                  .ins = INS_LOAD,
                                  .p1 = rest.length == 0 ? LOAD_LAST_BLOCK : 0,
                                  .p2 = (uint8_t)number,
                                  .data = block};
        if (!manager_send(terminal, &load, reply, error)) {
            return false;
        }
    }
    return true;
}

bool content_load(struct terminal *terminal, struct span install_data,
                  const struct cap_file *package, struct manager_reply *reply, struct error *error)
{
    const struct apdu install = {
        .cla = CLA_PROPRIETARY, .ins = INS_INSTALL, .p1 = INSTALL_FOR_LOAD, .data = install_data};
    const size_t capacity = package->load_file.length + LOAD_FILE_HEADER_MAX;
    struct builder file = {.data = memory_alloc(capacity, 1), .capacity = capacity};
    tlv_put(&file, TAG_LOAD_FILE, package->load_file);

    bool going = true;
    if (file.failed || file.length > (size_t)LOAD_BLOCKS_MAX * terminal->config->load_block_size) {
        reply->withheld = true;
        reply->answered = false;
        error_set(&reply->why_unanswered,
                  "%zu bytes take more than %d blocks of `load-block` bytes",
                  package->load_file.length, LOAD_BLOCKS_MAX);
    } else {
        going = manager_send(terminal, &install, reply, error) &&
                send_blocks(terminal, builder_span(&file), reply, error);
    }
    free(file.data);
    return going;
}

bool content_install(struct terminal *terminal, const struct install_recipe *recipe,
                     struct manager_reply *reply, struct error *error)
{
    uint8_t storage[APDU_DATA_MAX];
    struct builder data = BUILDER_OF_ARRAY(storage);
    install_write(&data, recipe);
    const struct apdu install = {.cla = CLA_PROPRIETARY,
                                 .ins = INS_INSTALL,
                                 .p1 = INSTALL_FOR_INSTALL | INSTALL_FOR_MAKE_SELECTABLE,
                                 .data = builder_span(&data)};
    return manager_send(terminal, &install, reply, error);
}

static bool send_about(struct terminal *terminal, struct apdu command, struct span aid,
                       struct manager_reply *reply, struct error *error)
{
    uint8_t storage[APDU_DATA_MAX];
    struct builder data = BUILDER_OF_ARRAY(storage);
    tlv_put(&data, TAG_AID, aid);
    command.cla = CLA_PROPRIETARY;
    command.data = builder_span(&data);
    if (!manager_send(terminal, &command, reply, error)) {
        return false;
    }
    /* Some cards return the data at once, and then have none for GET RESPONSE. */
    if (command.le != 0 && reply->answered && reply->script.executed == REPLY_TO_GET_RESPONSE &&
        sw_is_error(reply->script.sw)) {
        command.le = 0;
        return manager_send(terminal, &command, reply, error);
    }
    return true;
}

bool content_delete(struct terminal *terminal, struct span aid, struct manager_reply *reply,
                    struct error *error)
{
    return send_about(terminal, (struct apdu){.ins = INS_DELETE}, aid, reply, error);
}

bool content_get_data(struct terminal *terminal, enum data_object object, struct span aid,
                      struct manager_reply *reply, struct error *error)
{
    const struct apdu command = {.cla = CLA_PROPRIETARY,
                                 .ins = INS_GET_DATA,
                                 .p1 = (uint8_t)(object >> 8),
                                 .p2 = (uint8_t)object,
                                 .le = APDU_RESPONSE_DATA_MAX};
    return aid.length > 0 ? send_about(terminal, command, aid, reply, error)
                          : manager_send(terminal, &command, reply, error);
}

static bool add_entries(struct span data, struct content_list *list, struct error *error)
{
    struct reader reader = reader_of(data);
    while (reader_has_more(&reader)) {
        struct content_entry entry;
        const struct span aid = reader_lv(&reader);
        entry.life_cycle = reader_u8(&reader);
        reader_u8(&reader); /* privileges */
        if (reader.failed || list->count == CONTENT_ENTRIES_MAX) {
            return FAIL(error, "the answer to GET STATUS is %s",
                        reader.failed ? "malformed" : "too long");
        }
        if (entry.life_cycle != LIFE_LOGICALLY_DELETED && aid_from(aid, &entry.aid)) {
            list->entries[list->count++] = entry;
        }
    }
    return true;
}

bool content_list(struct terminal *terminal, enum status_subject subject, struct span prefix,
                  struct content_list *list, struct error *error)
{
    struct apdu command = {.ins = INS_STATUS, .p1 = (uint8_t)subject, .le = APDU_RESPONSE_DATA_MAX};
    struct manager_reply reply;
    list->count = 0;
    for (unsigned batch = 0; batch < CONTENT_ENTRIES_MAX; batch++) {
        if (!send_about(terminal, command, prefix, &reply, error)) {
            return false;
        }
        const uint16_t sw = reply.answered ? reply.script.sw : 0;
        if (sw == SW_REFERENCE_NOT_FOUND || sw == SW_NOT_FOUND) {
            return true;
        }
        if ((sw != SW_MORE_ENTRIES && !manager_require(&reply, "GET STATUS", error)) ||
            !add_entries(reply.script.data, list, error)) {
            return false;
        }
        if (sw != SW_MORE_ENTRIES) {
            return true;
        }
        command.p2 = STATUS_NEXT_ENTRIES;
    }
    return FAIL(error, "the answer to GET STATUS does not end");
}
