#include "lib/card/vm/firewall.h"

#include "lib/card/api/framework.h"
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/machine.h"

bool firewall_context_selected(const struct vm_thread *thread)
{
    const struct vm *vm = thread->vm;
    const struct vm_applet *selected = vm->installing != NULL ? vm->installing : vm->selected;
    return selected != NULL && selected->context == thread->frame->applet->context;
}

static struct vm_object *dereference(struct vm_thread *thread, vm_ref handle)
{
    struct vm_object *object = heap_object(&thread->vm->heap, handle);
    if (object == NULL) {
        thread_throw(thread, &java_null_pointer_exception, 0);
    }
    return thread_ok(thread) ? object : NULL;
}

static bool is_open(const struct vm_thread *thread, const struct vm_object *object)
{
    if (object->shape.context == NULL) {
        return true;
    }
    return object->shape.context == thread->frame->applet->context &&
           (object->shape.transience != CLEAR_ON_DESELECT || firewall_context_selected(thread));
}

struct vm_object *firewall_object(struct vm_thread *thread, vm_ref handle)
{
    struct vm_object *object = dereference(thread, handle);
    if (object != NULL && !is_open(thread, object)) {
        thread_throw(thread, &java_security_exception, 0);
        return NULL;
    }
    return object;
}

struct vm_object *firewall_object_as(struct vm_thread *thread, vm_ref handle, struct vm_type type)
{
    struct vm_object *object = dereference(thread, handle);
    if (object == NULL || is_open(thread, object)) {
        return object;
    }
    if (type_is_interface(type) && type_is_native(type, &framework_shareable) &&
        type_is_native(object_class(object), &framework_shareable)) {
        return object;
    }
    thread_throw(thread, &java_security_exception, 0);
    return NULL;
}

struct vm_object *firewall_array(struct vm_thread *thread, vm_ref handle, enum object_kind kind)
{
    struct vm_object *array = firewall_object(thread, handle);
    if (array != NULL && array->shape.kind != kind &&
        !(array->shape.kind == ARRAY_OF_BOOLEAN && kind == ARRAY_OF_BYTE)) {
        thread_fault(thread, "an object is not the kind of array that it is used as");
        return NULL;
    }
    return array;
}

bool firewall_may_store(struct vm_thread *thread, vm_ref handle)
{
    const struct vm_object *object = heap_object(&thread->vm->heap, handle);
    if (object != NULL && object->shape.temporary) {
        thread_throw(thread, &java_security_exception, 0);
    }
    return thread_ok(thread);
}
