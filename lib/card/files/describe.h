/* What SELECT and STATUS say about a file. */
#ifndef SIMPROOF_CARD_FILES_DESCRIBE_H
#define SIMPROOF_CARD_FILES_DESCRIBE_H

#include "lib/bytes/builder.h"
#include "lib/card/files/tree.h"

enum {
    FILE_DESCRIPTION_MAX = 32
};

/* TS 51.011 9.2.1 */
void file_describe_gsm(const struct file *file, struct builder *out);

/* An FCP template with descriptor, identifier, life cycle and size. */
void file_describe_fcp(const struct file *file, struct builder *out);

#endif
