#include "lib/card/files/describe.h"

#include "lib/bytes/tlv.h"

enum gsm_coding {
    GSM_TYPE_MF = 0x01,
    GSM_TYPE_DF = 0x02,
    GSM_TYPE_EF = 0x04,
    GSM_CHARACTERISTICS = 0xB1, /* CHV1 disabled, 1.8 V, clock stop allowed */
    GSM_SECRET_CODES = 4,
    GSM_CHV_UNTRIED = 0x83,
    GSM_UNBLOCK_UNTRIED = 0x8A,
    GSM_INCREASE_ALLOWED = 0x40,
    GSM_NOT_INVALIDATED = 0x01,
};

enum fcp_coding {
    FCP_TEMPLATE = 0x62,
    FCP_SIZE = 0x80,
    FCP_DESCRIPTOR = 0x82,
    FCP_IDENTIFIER = 0x83,
    FCP_LIFE_CYCLE = 0x8A,
    FCP_DATA_CODING = 0x21,
    FCP_DEACTIVATED = 0x04,
    FCP_ACTIVATED = 0x05,
};

static const struct {
    uint8_t gsm_structure;
    uint8_t fcp_descriptor;
} KINDS[] = {
    [FILE_DIRECTORY] = {0x00, 0x78},
    [FILE_TRANSPARENT] = {0x00, 0x41},
    [FILE_LINEAR] = {0x01, 0x42},
    [FILE_CYCLIC] = {0x03, 0x46},
};

static uint8_t count_children(const struct file *directory, bool directories)
{
    uint8_t count = 0;
    for (const struct file *file = directory->next; file != NULL; file = file->next) {
        if (file->parent == directory && (file->kind == FILE_DIRECTORY) == directories) {
            count++;
        }
    }
    return count;
}

static void describe_directory(const struct file *file, struct builder *out)
{
    builder_u8(out, file->parent == NULL ? GSM_TYPE_MF : GSM_TYPE_DF);
    builder_fill(out, 0, 5);
    builder_lv(out, SPAN_OF_BYTES(GSM_CHARACTERISTICS, count_children(file, true),
                                  count_children(file, false), GSM_SECRET_CODES, 0, GSM_CHV_UNTRIED,
                                  GSM_UNBLOCK_UNTRIED, GSM_CHV_UNTRIED, GSM_UNBLOCK_UNTRIED));
}

static uint8_t nibbles(enum access_condition high, enum access_condition low)
{
    return (uint8_t)(high << 4 | low);
}

static void describe_elementary(const struct file *file, struct builder *out)
{
    const enum access_condition *conditions = file->conditions;
    builder_u8(out, GSM_TYPE_EF);
    builder_u8(out, file->kind == FILE_CYCLIC ? GSM_INCREASE_ALLOWED : 0);
    builder_u8(out, nibbles(conditions[OPERATION_READ], conditions[OPERATION_UPDATE]));
    builder_u8(out, nibbles(conditions[OPERATION_INCREASE], 0));
    builder_u8(out, nibbles(conditions[OPERATION_REHABILITATE], conditions[OPERATION_INVALIDATE]));
    builder_u8(out, file->invalidated ? 0 : GSM_NOT_INVALIDATED);
    builder_lv(out, SPAN_OF_BYTES(KINDS[file->kind].gsm_structure, (uint8_t)file->record_size));
}

void file_describe_gsm(const struct file *file, struct builder *out)
{
    builder_u16(out, 0);
    builder_u16(out, (uint16_t)file->size);
    builder_u16(out, file->id);
    if (file->kind == FILE_DIRECTORY) {
        describe_directory(file, out);
    } else {
        describe_elementary(file, out);
    }
}

static void put_word_object(struct builder *out, uint8_t tag, uint16_t value)
{
    tlv_put(out, tag, SPAN_OF_BYTES((uint8_t)(value >> 8), (uint8_t)value));
}

void file_describe_fcp(const struct file *file, struct builder *out)
{
    const struct open_field template = tlv_open(out, FCP_TEMPLATE, LENGTH_BER);
    const struct open_field descriptor = tlv_open(out, FCP_DESCRIPTOR, LENGTH_BER);
    builder_u8(out, KINDS[file->kind].fcp_descriptor);
    builder_u8(out, FCP_DATA_CODING);
    if (file->record_size > 0) {
        builder_u16(out, (uint16_t)file->record_size);
        builder_u8(out, (uint8_t)file_record_count(file));
    }
    builder_close(out, descriptor);
    put_word_object(out, FCP_IDENTIFIER, file->id);
    tlv_put(out, FCP_LIFE_CYCLE,
            SPAN_OF_BYTES(file->invalidated ? FCP_DEACTIVATED : FCP_ACTIVATED));
    if (file->kind != FILE_DIRECTORY) {
        put_word_object(out, FCP_SIZE, (uint16_t)file->size);
    }
    builder_close(out, template);
}
