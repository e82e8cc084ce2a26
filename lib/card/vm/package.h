/* A loaded package, with every reference of its CAP file resolved. */
#ifndef SIMPROOF_CARD_VM_PACKAGE_H
#define SIMPROOF_CARD_VM_PACKAGE_H

#include "lib/base/arena.h"
#include "lib/card/vm/types.h"

enum constant_tag {
    CONSTANT_CLASS = 1,
    CONSTANT_INSTANCE_FIELD = 2,
    CONSTANT_VIRTUAL_METHOD = 3,
    CONSTANT_SUPER_METHOD = 4,
    CONSTANT_STATIC_FIELD = 5,
    CONSTANT_STATIC_METHOD = 6,
};

struct pool_constant {
    enum constant_tag tag;
    struct vm_type type;             /* a class, or where an instance member is declared */
    struct vm_method method;         /* for a virtual one, as found in that class */
    uint8_t token;                   /* of a virtual method */
    uint8_t argument_count;          /* of a method, with `this` */
    const struct vm_package *holder; /* of a static field */
    uint16_t offset;                 /* of a field, in bytes */
    bool is_reference;               /* of a field */
};

/* One of the two is set. */
struct imported_package {
    const struct native_package *native;
    const struct vm_package *loaded;
};

struct exported_class {
    const struct loaded_class *type;
    struct span field_offsets; /* two bytes for each token */
    struct span method_offsets;
};

struct exception_handler {
    size_t start;
    size_t end;
    uint16_t target;
    const struct vm_type *caught; /* NULL catches all */
};

struct vm_applet_class {
    struct aid aid;
    struct vm_method install;
    const struct loaded_class *created; /* the one Applet subclass that install() makes, or NULL */
};

struct vm_package {
    struct vm_package *next;
    struct arena arena; /* holds all that is pointed to below */
    struct aid aid;
    uint8_t major;
    uint8_t minor;
    size_t accounted; /* persistent bytes, without its objects */
    bool doomed;      /* while a deletion is being tried */
    struct span code; /* the Method component */
    vm_ref statics;
    struct imported_package *imports;
    size_t import_count;
    struct loaded_class *classes;
    size_t class_count;
    struct exported_class *exports;
    size_t export_count;
    struct pool_constant *pool;
    size_t pool_count;
    struct exception_handler *handlers;
    size_t handler_count;
    struct vm_applet_class *applet_classes;
    size_t applet_class_count;
};

struct method_header {
    bool is_abstract;
    uint8_t max_stack;
    uint8_t argument_count; /* with `this` */
    uint8_t local_count;    /* without the arguments */
    size_t start;           /* of the bytecode */
};

/* False if the header does not lie in the Method component. */
bool package_method_header(const struct vm_package *package, uint16_t offset,
                           struct method_header *header);

/* NULL unless the pool has such an entry. */
const struct pool_constant *package_constant(const struct vm_package *package, size_t index,
                                             enum constant_tag tag);

bool package_imports(const struct vm_package *package, const struct vm_package *imported);

/* Takes it off the machine's list, if it is there. Its objects must be gone. */
void package_free(struct vm *vm, struct vm_package *package);

#endif
