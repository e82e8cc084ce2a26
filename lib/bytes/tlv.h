/* Objects with a one-byte tag, as install parameters and the toolkit use them. */
#ifndef SIMPROOF_BYTES_TLV_H
#define SIMPROOF_BYTES_TLV_H

#include "lib/bytes/builder.h"
#include "lib/bytes/reader.h"

struct tlv {
    uint8_t tag;
    struct span value;
};

/* On failure the reader is left at the tag. */
bool tlv_read(struct reader *reader, enum length_form form, struct tlv *tlv);

/* Writes a BER length. */
void tlv_put(struct builder *builder, uint8_t tag, struct span value);

/* Writes the tag; builder_close() ends the object. */
struct open_field tlv_open(struct builder *builder, uint8_t tag, enum length_form form);

#endif
