/* The objects of a machine, and the memory that they take. */
#ifndef SIMPROOF_CARD_VM_HEAP_H
#define SIMPROOF_CARD_VM_HEAP_H

#include "lib/card/vm/types.h"

enum {
    OBJECT_HEADER_SIZE = 8 /* persistent bytes accounted for each object */
};

/* Arrays are numbered as by the operand of newarray and checkcast. */
enum object_kind {
    OBJECT_INSTANCE = 0,
    OBJECT_STATICS = 1, /* the static field image of a package */
    ARRAY_OF_BOOLEAN = 10,
    ARRAY_OF_BYTE = 11,
    ARRAY_OF_SHORT = 12,
    ARRAY_OF_INT = 13,
    ARRAY_OF_REFERENCE = 14,
};

/* As JCSystem numbers them. */
enum transience {
    NOT_TRANSIENT = 0,
    CLEAR_ON_RESET = 1,
    CLEAR_ON_DESELECT = 2,
};

struct object_shape {
    enum object_kind kind;
    struct vm_type type; /* of an instance, or of the elements of a reference array */
    uint16_t length;     /* elements of an array; bytes of a static field image */
    uint16_t static_references;
    enum transience transience;
    struct vm_applet *owner;
    /* NULL for the runtime's entry points and global arrays, which are open to all and free. */
    const struct vm_package *context;
    bool temporary; /* no field or array may hold it */
};

struct vm_object {
    struct object_shape shape;
    vm_ref handle;
    bool is_singleton;
    bool reached; /* the collector's mark */
    bool doomed;  /* see heap_free_doomed() */
    bool saved;   /* the install journal has a copy */
    uint64_t birth;
    struct vm_object *next_singleton;
    size_t size;
    uint8_t data[]; /* cells are big-endian */
};

struct heap {
    struct vm_object **objects; /* by handle; NULL where free */
    size_t count;
    size_t capacity;
    size_t first_free; /* no free handle is lower */
    uint64_t births;
    struct vm_object *singletons;
};

static inline uint16_t cell_read(const uint8_t *cell)
{
    return (uint16_t)(cell[0] << 8 | cell[1]);
}

static inline void cell_write(uint8_t *cell, uint16_t value)
{
    cell[0] = (uint8_t)(value >> 8);
    cell[1] = (uint8_t)value;
}

/* NULL for VM_NULL and for a handle that is not in use. */
static inline struct vm_object *heap_object(const struct heap *heap, size_t handle)
{
    return handle < heap->count ? heap->objects[handle] : NULL;
}

static inline bool object_is_array(const struct vm_object *object)
{
    return object->shape.kind >= ARRAY_OF_BOOLEAN;
}

/* The class whose methods it has, which for an array is Object. */
struct vm_type object_class(const struct vm_object *object);

/* Whether it may be cast to the class, or to the array, that `kind` and `type` describe. */
bool object_is(const struct vm_object *object, enum object_kind kind, struct vm_type type);

/* Calls `visit` for each cell that holds a reference. */
void object_visit_references(struct vm_object *object, void (*visit)(void *state, uint8_t *cell),
                             void *state);

/* Zeroed. NULL if memory or handles have run out. */
struct vm_object *heap_allocate(struct vm *vm, const struct object_shape *shape);

/* The runtime's one instance for `owner`, or for the card if that is NULL. NULL as above. */
struct vm_object *heap_singleton(struct vm *vm, const struct native_class *type,
                                 struct vm_applet *owner);

/* Frees the objects marked as doomed. Each reference to one, on a stack too, becomes null. */
void heap_free_doomed(struct vm *vm);

/* Does that to the objects whose birth is not before `birth`. */
void heap_free_since(struct vm *vm, uint64_t birth);

/* Zeroes the CLEAR_ON_DESELECT arrays of a context, or every transient array if it is NULL. */
void heap_clear_transients(struct heap *heap, const struct vm_package *context);

void heap_destroy(struct heap *heap);

#endif
