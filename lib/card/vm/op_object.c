/* Instructions on arrays, fields and the types of objects. */
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/firewall.h"
#include "lib/card/vm/machine.h"
#include "lib/card/vm/opcodes.h"

/* Where a value is kept. Without an object, the thread has failed. */
struct place {
    struct vm_object *object;
    size_t offset;
    size_t size;
};

static enum object_kind value_kind(const struct instruction_at *at)
{
    return (enum object_kind)at->opcode->variant;
}

static enum word_type value_type(const struct instruction_at *at)
{
    return value_kind(at) == ARRAY_OF_REFERENCE ? WORD_REFERENCE : WORD_NUMBER;
}

static size_t value_size(const struct instruction_at *at)
{
    return value_kind(at) == ARRAY_OF_BYTE ? 1 : CELL_SIZE;
}

static void push_from(struct vm_thread *thread, const struct instruction_at *at, struct place place)
{
    if (place.object != NULL) {
        const uint8_t *bytes = &place.object->data[place.offset];
        int value = place.size == 1 ? byte_value(*bytes) : cell_read(bytes);
        thread_push(thread, word_of(value_type(at), value));
    }
}

static void write_to(struct vm_thread *thread, const struct instruction_at *at, struct place place,
                     uint16_t value)
{
    if (place.object == NULL ||
        (value_type(at) == WORD_REFERENCE && !firewall_may_store(thread, value))) {
        return;
    }
    uint8_t cell[CELL_SIZE];
    cell_write(cell, value);
    thread_write(thread, place.object, place.offset,
                 span_of(&cell[CELL_SIZE - place.size], place.size));
}

static struct place pop_element(struct vm_thread *thread, const struct instruction_at *at)
{
    int16_t index = thread_pop_number(thread);
    struct vm_object *array =
        firewall_array(thread, thread_pop(thread, WORD_REFERENCE), value_kind(at));
    if (array != NULL && (index < 0 || index >= array->shape.length)) {
        thread_throw(thread, &java_array_index_exception, 0);
        array = NULL;
    }
    return (struct place){array, (uint16_t)index * value_size(at), value_size(at)};
}

void op_array_load(struct vm_thread *thread, const struct instruction_at *at)
{
    push_from(thread, at, pop_element(thread, at));
}

void op_array_store(struct vm_thread *thread, const struct instruction_at *at)
{
    uint16_t value = thread_pop(thread, value_type(at));
    struct place element = pop_element(thread, at);
    if (element.object != NULL && value_type(at) == WORD_REFERENCE) {
        const struct vm_object *stored = heap_object(&thread->vm->heap, value);
        if (stored != NULL && !object_is(stored, OBJECT_INSTANCE, element.object->shape.type)) {
            thread_throw(thread, &java_array_store_exception, 0);
        }
    }
    write_to(thread, at, element, value);
}

void op_array_length(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)at;
    const struct vm_object *array = firewall_object(thread, thread_pop(thread, WORD_REFERENCE));
    if (array != NULL && object_is_array(array)) {
        thread_push_number(thread, array->shape.length);
    } else if (array != NULL) {
        thread_fault(thread, "an instance is used as an array");
    }
}

static const struct pool_constant *
named_field(struct vm_thread *thread, const struct instruction_at *at, enum constant_tag tag)
{
    const struct pool_constant *field =
        package_constant(thread->frame->package, operand_unsigned(at), tag);
    if (field == NULL || field->is_reference != (value_type(at) == WORD_REFERENCE)) {
        thread_fault(thread, "an instruction names no field of its type");
        return NULL;
    }
    return field;
}

static struct place static_field(struct vm_thread *thread, const struct instruction_at *at)
{
    const struct pool_constant *field = named_field(thread, at, CONSTANT_STATIC_FIELD);
    if (field == NULL) {
        return (struct place){0};
    }
    struct vm_object *image = thread->vm->heap.objects[field->holder->statics];
    if (field->offset + value_size(at) > image->size) {
        thread_fault(thread, "a static field ends outside its image");
        return (struct place){0};
    }
    return (struct place){image, field->offset, value_size(at)};
}

void op_get_static(struct vm_thread *thread, const struct instruction_at *at)
{
    push_from(thread, at, static_field(thread, at));
}

void op_put_static(struct vm_thread *thread, const struct instruction_at *at)
{
    uint16_t value = thread_pop(thread, value_type(at));
    write_to(thread, at, static_field(thread, at), value);
}

static struct place instance_field(struct vm_thread *thread, const struct instruction_at *at,
                                   vm_ref handle)
{
    const struct pool_constant *field = named_field(thread, at, CONSTANT_INSTANCE_FIELD);
    struct vm_object *object = firewall_object(thread, handle);
    if (field == NULL || object == NULL) {
        return (struct place){0};
    }
    if (!object_is(object, OBJECT_INSTANCE, field->type)) {
        thread_fault(thread, "an object lacks the field that is used");
        return (struct place){0};
    }
    return (struct place){object, field->offset, value_size(at)};
}

static vm_ref local_this(struct vm_thread *thread)
{
    const stack_word *local = thread_local(thread, 0);
    return local != NULL ? thread_expect(thread, *local, WORD_REFERENCE) : VM_NULL;
}

void op_get_field(struct vm_thread *thread, const struct instruction_at *at)
{
    push_from(thread, at, instance_field(thread, at, thread_pop(thread, WORD_REFERENCE)));
}

void op_put_field(struct vm_thread *thread, const struct instruction_at *at)
{
    uint16_t value = thread_pop(thread, value_type(at));
    write_to(thread, at, instance_field(thread, at, thread_pop(thread, WORD_REFERENCE)), value);
}

void op_get_this_field(struct vm_thread *thread, const struct instruction_at *at)
{
    push_from(thread, at, instance_field(thread, at, local_this(thread)));
}

void op_put_this_field(struct vm_thread *thread, const struct instruction_at *at)
{
    uint16_t value = thread_pop(thread, value_type(at));
    write_to(thread, at, instance_field(thread, at, local_this(thread)), value);
}

/* Object after a fault. */
static struct vm_type named_class(struct vm_thread *thread, const uint8_t *index)
{
    const struct pool_constant *constant =
        package_constant(thread->frame->package, cell_read(index), CONSTANT_CLASS);
    if (constant == NULL) {
        thread_fault(thread, "an instruction names no class");
        return type_of_native(&java_object);
    }
    return constant->type;
}

static void push_new(struct vm_thread *thread, enum object_kind kind, struct vm_type type,
                     int length)
{
    const struct vm_object *object = thread_allocate(thread, kind, type, length, NOT_TRANSIENT);
    if (object != NULL) {
        thread_push(thread, word_of(WORD_REFERENCE, object->handle));
    }
}

void op_new(struct vm_thread *thread, const struct instruction_at *at)
{
    struct vm_type type = named_class(thread, &at->bytes[1]);
    if (type_is_interface(type)) {
        thread_fault(thread, "an interface is instantiated");
    }
    push_new(thread, OBJECT_INSTANCE, type, 0);
}

static bool is_primitive_array(uint8_t kind)
{
    return kind == ARRAY_OF_BOOLEAN || kind == ARRAY_OF_BYTE || kind == ARRAY_OF_SHORT;
}

void op_new_array(struct vm_thread *thread, const struct instruction_at *at)
{
    if (!is_primitive_array(at->bytes[1])) {
        thread_fault(thread, "newarray has an illegal type");
        return;
    }
    push_new(thread, (enum object_kind)at->bytes[1], type_of_native(&java_object),
             thread_pop_number(thread));
}

void op_new_reference_array(struct vm_thread *thread, const struct instruction_at *at)
{
    struct vm_type element = named_class(thread, &at->bytes[1]);
    push_new(thread, ARRAY_OF_REFERENCE, element, thread_pop_number(thread));
}

/* The test of checkcast and instanceof, for a reference that is not null. */
static bool has_named_type(struct vm_thread *thread, const struct instruction_at *at, vm_ref handle)
{
    uint8_t kind = at->bytes[1];
    struct vm_type type = type_of_native(&java_object);
    if (kind == OBJECT_INSTANCE || kind == ARRAY_OF_REFERENCE) {
        type = named_class(thread, &at->bytes[2]);
    } else if (!is_primitive_array(kind)) {
        thread_fault(thread, "a type test has an illegal type");
    }
    const struct vm_object *object = kind == OBJECT_INSTANCE
                                         ? firewall_object_as(thread, handle, type)
                                         : firewall_object(thread, handle);
    return object != NULL && object_is(object, (enum object_kind)kind, type);
}

void op_check_cast(struct vm_thread *thread, const struct instruction_at *at)
{
    vm_ref handle = thread_pop(thread, WORD_REFERENCE);
    if (handle != VM_NULL && !has_named_type(thread, at, handle)) {
        thread_throw(thread, &java_class_cast_exception, 0);
    }
    thread_push(thread, word_of(WORD_REFERENCE, handle));
}

void op_instance_of(struct vm_thread *thread, const struct instruction_at *at)
{
    vm_ref handle = thread_pop(thread, WORD_REFERENCE);
    thread_push_number(thread, handle != VM_NULL && has_named_type(thread, at, handle));
}
