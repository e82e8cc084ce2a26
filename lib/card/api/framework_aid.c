#include "lib/card/api/framework_aid.h"

#include "lib/card/api/framework.h"
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/call.h"
#include "lib/card/vm/firewall.h"
#include "lib/card/vm/machine.h"

/* An instance holds a length byte and the AID. */
enum {
    AID_CELLS = (1 + AID_SIZE_MAX + 1) / CELL_SIZE
};

static struct span bytes_of(const struct vm_object *object)
{
    return span_of(&object->data[1], object->data[0]);
}

static void set_value(struct native_call *call, struct vm_object *object, const struct aid *aid)
{
    struct builder out = {journal_non_atomic(native_vm(call), object), 0, object->size, false};
    builder_lv(&out, aid_span(aid));
}

vm_ref framework_aid_create(struct native_call *call, const struct aid *aid)
{
    struct object_shape shape = {.type = type_of_native(&framework_aid)};
    struct vm_object *object = heap_allocate(native_vm(call), &shape);
    if (object == NULL) {
        native_throw(call, &framework_system_exception, SYSTEM_NO_RESOURCE);
        return VM_NULL;
    }
    set_value(call, object, aid);
    return object->handle;
}

bool framework_aid_value(struct native_call *call, vm_ref object, struct aid *aid)
{
    const struct vm_object *found =
        object != VM_NULL ? firewall_object(call->thread, object) : NULL;
    return found != NULL && type_is_native(object_class(found), &framework_aid) &&
           aid_from(bytes_of(found), aid);
}

bool framework_aid_from_arguments(struct native_call *call, struct aid *aid)
{
    struct span bytes;
    if (!native_read(call, native_reference(call, 0), native_short(call, 1), native_short(call, 2),
                     &bytes)) {
        return false;
    }
    if (!aid_from(bytes, aid)) {
        native_throw(call, &framework_system_exception, SYSTEM_ILLEGAL_VALUE);
        return false;
    }
    return true;
}

static void construct(struct native_call *call)
{
    struct aid aid;
    if (call->receiver->shape.context == NULL) {
        thread_fault(call->thread, "an AID of the runtime is constructed again");
    } else if (framework_aid_from_arguments(call, &aid)) {
        set_value(call, call->receiver, &aid);
    }
}

static void equals_object(struct native_call *call)
{
    struct aid other;
    native_return(call, framework_aid_value(call, native_reference(call, 0), &other) &&
                            span_equal(bytes_of(call->receiver), aid_span(&other)));
}

static void rid_equals(struct native_call *call)
{
    struct aid other;
    native_return(call, framework_aid_value(call, native_reference(call, 0), &other) &&
                            span_starts_with(bytes_of(call->receiver),
                                             span_first(aid_span(&other), RID_SIZE)));
}

/* Null is no error here: it is equal to nothing. */
static bool read_compared(struct native_call *call, struct span *bytes)
{
    vm_ref array = native_reference(call, 0);
    return array != VM_NULL &&
           native_read(call, array, native_short(call, 1), native_short(call, 2), bytes);
}

static void equals_bytes(struct native_call *call)
{
    struct span bytes;
    native_return(call, read_compared(call, &bytes) && span_equal(bytes_of(call->receiver), bytes));
}

static void partial_equals(struct native_call *call)
{
    struct span bytes;
    native_return(call,
                  read_compared(call, &bytes) && span_starts_with(bytes_of(call->receiver), bytes));
}

static void get_bytes(struct native_call *call)
{
    struct span bytes = bytes_of(call->receiver);
    native_write(call, native_reference(call, 0), native_short(call, 1), bytes);
    native_return(call, (int)bytes.length);
}

/* A length of 0 asks for all from the offset on. */
static void get_partial_bytes(struct native_call *call)
{
    struct span bytes = bytes_of(call->receiver);
    int16_t offset = native_short(call, 0);
    int16_t length = native_short(call, 3);
    if (offset < 0 || length < 0 || offset + length > (int)bytes.length) {
        native_throw(call, &java_array_index_exception, 0);
        return;
    }
    bytes =
        span_first(span_from(bytes, (size_t)offset), length > 0 ? (size_t)length : AID_SIZE_MAX);
    native_write(call, native_reference(call, 1), native_short(call, 2), bytes);
    native_return(call, (int)bytes.length);
}

static const struct native_method statics[] = {
    {0, "<init>", "([BSB)V", construct},
};

static const struct native_method virtuals[] = {
    {0, "equals", "(Ljava/lang/Object;)Z", equals_object},
    {1, "RIDEquals", "(Ljavacard/framework/AID;)Z", rid_equals},
    {2, "equals", "([BSB)Z", equals_bytes},
    {3, "getBytes", "([BS)B", get_bytes},
    {4, "partialEquals", "([BSB)Z", partial_equals},
    {5, "getPartialBytes", "(S[BSB)B", get_partial_bytes},
};

const struct native_class framework_aid = {
    .token = 6,
    .name = "AID",
    .statics = NATIVE_METHODS(statics),
    .virtuals = NATIVE_METHODS(virtuals),
    .field_count = AID_CELLS,
};
