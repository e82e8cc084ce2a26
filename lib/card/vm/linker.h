/* What the stages of vm_load() share. Each returns false after it has set the status and error. */
#ifndef SIMPROOF_CARD_VM_LINKER_H
#define SIMPROOF_CARD_VM_LINKER_H

#include "lib/bytes/reader.h"
#include "lib/card/vm/package.h"

enum component_tag {
    COMPONENT_HEADER = 1,
    COMPONENT_DIRECTORY = 2,
    COMPONENT_APPLET = 3,
    COMPONENT_IMPORT = 4,
    COMPONENT_CONSTANT_POOL = 5,
    COMPONENT_CLASS = 6,
    COMPONENT_METHOD = 7,
    COMPONENT_STATIC_FIELD = 8,
    COMPONENT_REFERENCE_LOCATION = 9,
    COMPONENT_EXPORT = 10,
    COMPONENT_DESCRIPTOR = 11,
    COMPONENT_TAG_LIMIT,
};

struct linker {
    struct vm *vm;
    struct vm_package *package;
    struct span components[COMPONENT_TAG_LIMIT]; /* without tag and size; no data if absent */
    enum vm_status status;
    struct error *error;
};

#define REFUSE(linker, why, ...) ((linker)->status = (why), FAIL((linker)->error, __VA_ARGS__))

/* Whether the reader has taken the whole component, and no more. */
bool linker_read_whole(struct linker *linker, const struct reader *reader, enum component_tag tag);

/* Resolves a class_ref. Of the package's own classes it finds those that have been read. */
bool linker_class(struct linker *linker, uint16_t reference, struct vm_type *type);

/* Refuses a native method that is not implemented, under its name. */
bool linker_native_exists(struct linker *linker, const struct native_class *type,
                          const struct native_method *row, uint8_t token);

bool linker_read_classes(struct linker *linker);
bool linker_read_exports(struct linker *linker);
bool linker_read_pool(struct linker *linker);
bool linker_read_handlers(struct linker *linker);
bool linker_check_code(struct linker *linker);

#endif
