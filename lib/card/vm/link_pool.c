/* The ConstantPool component: each entry is resolved once, at LOAD. */
#include "lib/card/vm/call.h"
#include "lib/card/vm/linker.h"
#include "lib/card/vm/machine.h"

enum {
    CONSTANT_SIZE = 4,
    EXTERNAL_FLAG = 0x80,
};

/* The three bytes after the tag. */
struct pool_entry {
    uint16_t class_reference;
    uint8_t token;
    bool is_external;
    uint16_t offset; /* of a static member of this package */
};

bool linker_native_exists(struct linker *linker, const struct native_class *type,
                          const struct native_method *row, uint8_t token)
{
    if (row == NULL) {
        return REFUSE(linker, VM_UNSUPPORTED, "method %u of %s is missing", token, type->name);
    }
    return row->run != NULL || REFUSE(linker, VM_UNSUPPORTED, "%s.%s%s is not implemented",
                                      type->name, row->name, row->descriptor);
}

static bool count_arguments(struct linker *linker, struct pool_constant *constant)
{
    const struct vm_method *method = &constant->method;
    if (method->native != NULL) {
        constant->argument_count = (uint8_t)call_argument_count(method);
        return linker_native_exists(linker, method->declaring, method->native, 0);
    }
    struct method_header header;
    if (!package_method_header(method->package, method->offset, &header)) {
        return REFUSE(linker, VM_MALFORMED, "no method starts at offset %u", method->offset);
    }
    constant->argument_count = header.argument_count;
    return true;
}

static bool link_instance_field(struct linker *linker, uint8_t token, struct pool_constant *field)
{
    const struct loaded_class *type = field->type.loaded;
    if (type == NULL) {
        return REFUSE(linker, VM_UNSUPPORTED, "field %u of %s is missing", token,
                      field->type.native->name);
    }
    if (token >= type->cell_count) {
        return REFUSE(linker, VM_MALFORMED, "the class at offset %u has no field %u", type->offset,
                      token);
    }
    field->offset = (uint16_t)((type->first_cell + token) * CELL_SIZE);
    field->is_reference =
        token >= type->first_reference && token - type->first_reference < type->reference_count;
    return true;
}

static bool link_virtual_method(struct linker *linker, uint8_t token, struct pool_constant *called)
{
    struct vm_type type = called->type;
    if (called->tag == CONSTANT_SUPER_METHOD) {
        if (type.loaded == NULL) {
            return REFUSE(linker, VM_MALFORMED, "a call of super is made for %s",
                          type.native->name);
        }
        type = type.loaded->super;
    }
    called->token = token;
    if (type_find_virtual(type, token, linker->package, &called->method)) {
        return count_arguments(linker, called);
    }
    return REFUSE(linker, VM_UNSUPPORTED, "method %u of %s%s is missing", token,
                  type.loaded != NULL ? "a subclass of " : "", type.native->name);
}

/* Finds the package and offset of a static member that is not native. */
static bool locate_static(struct linker *linker, const struct pool_entry *entry,
                          struct pool_constant *member)
{
    if (!entry->is_external) {
        member->holder = linker->package;
        member->offset = entry->offset;
        return true;
    }
    bool is_field = member->tag == CONSTANT_STATIC_FIELD;
    if (member->type.loaded == NULL) {
        return REFUSE(linker, VM_UNSUPPORTED, "static field %u of %s is missing", entry->token,
                      member->type.native->name);
    }
    member->holder = member->type.loaded->package;
    uint8_t class_token = (uint8_t)entry->class_reference;
    const struct exported_class *exported = &member->holder->exports[class_token];
    struct span offsets = is_field ? exported->field_offsets : exported->method_offsets;
    struct reader reader = reader_of(span_from(offsets, entry->token * sizeof(uint16_t)));
    member->offset = reader_u16(&reader);
    return !reader.failed ||
           REFUSE(linker, VM_UNSUPPORTED, "static %s %u of imported class %u is missing",
                  is_field ? "field" : "method", entry->token, class_token);
}

static bool link_static_field(struct linker *linker, const struct pool_entry *entry,
                              struct pool_constant *field)
{
    if (!locate_static(linker, entry, field)) {
        return false;
    }
    const struct vm_object *image = linker->vm->heap.objects[field->holder->statics];
    field->is_reference = field->offset / CELL_SIZE < image->shape.static_references;
    if (field->offset >= image->size || (field->is_reference && field->offset % CELL_SIZE != 0)) {
        return REFUSE(linker, VM_MALFORMED, "no static field starts at offset %u", field->offset);
    }
    return true;
}

static bool link_static_method(struct linker *linker, const struct pool_entry *entry,
                               struct pool_constant *called)
{
    if (entry->is_external && called->type.loaded == NULL) {
        const struct native_class *type = called->type.native;
        const struct native_method *row = type_native_row(type->statics, entry->token);
        called->method = (struct vm_method){.native = row, .declaring = type};
        return linker_native_exists(linker, type, row, entry->token) &&
               count_arguments(linker, called);
    }
    if (!locate_static(linker, entry, called)) {
        return false;
    }
    called->method = (struct vm_method){.package = called->holder, .offset = called->offset};
    return count_arguments(linker, called);
}

static bool link_constant(struct linker *linker, const uint8_t *bytes,
                          struct pool_constant *constant)
{
    if (bytes[0] < CONSTANT_CLASS || bytes[0] > CONSTANT_STATIC_METHOD) {
        return REFUSE(linker, VM_MALFORMED, "tag %u is unknown", bytes[0]);
    }
    constant->tag = (enum constant_tag)bytes[0];
    struct pool_entry entry = {
        .class_reference = cell_read(&bytes[1]),
        .token = bytes[3],
        .is_external = (bytes[1] & EXTERNAL_FLAG) != 0,
        .offset = cell_read(&bytes[2]),
    };
    bool names_class = entry.is_external || constant->tag < CONSTANT_STATIC_FIELD;
    if (names_class && !linker_class(linker, entry.class_reference, &constant->type)) {
        return false;
    }
    switch (constant->tag) {
    case CONSTANT_INSTANCE_FIELD:
        return link_instance_field(linker, entry.token, constant);
    case CONSTANT_VIRTUAL_METHOD:
    case CONSTANT_SUPER_METHOD:
        return link_virtual_method(linker, entry.token, constant);
    case CONSTANT_STATIC_FIELD:
        return link_static_field(linker, &entry, constant);
    case CONSTANT_STATIC_METHOD:
        return link_static_method(linker, &entry, constant);
    default:
        return true;
    }
}

bool linker_read_pool(struct linker *linker)
{
    struct vm_package *package = linker->package;
    struct reader reader = reader_of(linker->components[COMPONENT_CONSTANT_POOL]);
    size_t count = reader_u16(&reader);
    struct span entries = reader_take(&reader, count * CONSTANT_SIZE);
    if (!linker_read_whole(linker, &reader, COMPONENT_CONSTANT_POOL)) {
        return false;
    }
    package->pool = arena_alloc(&package->arena, count, sizeof *package->pool);
    package->pool_count = count;
    for (size_t i = 0; i < count; i++) {
        if (!link_constant(linker, &entries.data[i * CONSTANT_SIZE], &package->pool[i])) {
            return FAIL(linker->error, "constant %zu: %s", i, linker->error->message);
        }
    }
    return true;
}
