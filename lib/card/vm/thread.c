#include "lib/card/vm/thread.h"

#include <string.h>

#include "lib/card/api/framework.h"
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/call.h"
#include "lib/card/vm/machine.h"
#include "lib/card/vm/opcodes.h"

struct vm_thread *thread_begin(struct vm *vm, struct vm_applet *applet)
{
    struct vm_thread *thread = &vm->threads[vm->suspended == &vm->threads[0] ? 1 : 0];
    thread->vm = vm;
    thread->frame = thread->frames;
    *thread->frame = (struct stack_frame){.applet = applet, .limit = 1};
    thread->top = 0;
    thread->steps_left = vm->config.step_budget;
    thread->status = VM_OK;
    thread->cause = "it returned";
    thread->thrown = VM_NULL;
    thread->may_suspend = false;
    return thread;
}

static void stop(struct vm_thread *thread, enum vm_status status, const char *cause)
{
    if (thread->status == VM_OK) {
        thread->status = status;
        thread->cause = cause;
    }
}

void thread_fault(struct vm_thread *thread, const char *cause)
{
    stop(thread, VM_FAULT, cause);
}

static bool has_reason(struct vm_type type)
{
    return type_is_native(type, &framework_card_runtime_exception) ||
           type_is_native(type, &framework_card_exception);
}

void thread_throw(struct vm_thread *thread, const struct native_class *exception, uint16_t reason)
{
    if (!thread_ok(thread)) {
        return;
    }
    struct vm_object *object = heap_singleton(thread->vm, exception, NULL);
    if (object == NULL) {
        thread_fault(thread, "no handle is left for an exception");
        return;
    }
    if (has_reason(object->shape.type)) {
        cell_write(object->data, reason);
    }
    thread->thrown = object->handle;
}

void thread_charge(struct vm_thread *thread, size_t bytes)
{
    size_t steps = bytes / BYTES_PER_STEP;
    thread->steps_left -= steps < thread->steps_left ? (uint32_t)steps : thread->steps_left;
}

void thread_forget_freed(struct vm_thread *thread)
{
    for (size_t i = 0; thread->frame != NULL && i < thread->top; i++) {
        if (word_type_of(thread->words[i]) == WORD_REFERENCE &&
            heap_object(&thread->vm->heap, (vm_ref)thread->words[i]) == NULL) {
            thread->words[i] = word_of(WORD_REFERENCE, VM_NULL);
        }
    }
}

struct vm_object *thread_allocate(struct vm_thread *thread, enum object_kind kind,
                                  struct vm_type type, int length, enum transience transience)
{
    if (length < 0) {
        thread_throw(thread, &java_negative_array_size_exception, 0);
    }
    if (!thread_ok(thread)) {
        return NULL;
    }
    struct object_shape shape = {
        .kind = kind,
        .type = type,
        .length = (uint16_t)length,
        .transience = transience,
        .owner = thread->frame->applet,
        .context = thread->frame->applet->context,
    };
    struct vm_object *object = heap_allocate(thread->vm, &shape);
    if (object == NULL) {
        thread_throw(thread, &framework_system_exception,
                     transience == NOT_TRANSIENT ? SYSTEM_NO_RESOURCE : SYSTEM_NO_TRANSIENT_SPACE);
        return NULL;
    }
    thread_charge(thread, object->size);
    return object;
}

bool thread_write(struct vm_thread *thread, struct vm_object *object, size_t offset,
                  struct span bytes)
{
    if (thread_ok(thread) && !journal_write(thread->vm, object, offset, bytes)) {
        thread_throw(thread, &framework_transaction_exception, TRANSACTION_BUFFER_FULL);
    }
    return thread_ok(thread);
}

void thread_enter(struct vm_thread *thread, const struct vm_method *method,
                  struct vm_applet *applet, const stack_word *arguments, size_t count)
{
    if (method->native != NULL) {
        call_native(thread, method, arguments, count);
        return;
    }
    struct method_header header;
    if (!package_method_header(method->package, method->offset, &header) || header.is_abstract ||
        header.argument_count != count) {
        thread_fault(thread, "a method is abstract, or takes other arguments");
        return;
    }
    const struct stack_frame *caller = thread->frame;
    size_t operands = thread->top + count + header.local_count;
    if (caller == &thread->frames[STACK_FRAMES - 1] || operands + header.max_stack > STACK_WORDS) {
        thread_fault(thread, "calls are nested too deeply");
        return;
    }
    *++thread->frame = (struct stack_frame){
        .package = method->package,
        .applet = applet,
        .previous = applet->context != caller->applet->context ? caller->applet : caller->previous,
        .next = header.start,
        .locals = thread->top,
        .operands = operands,
        .limit = operands + header.max_stack,
    };
    memmove(&thread->words[thread->top], arguments, count * sizeof *arguments);
    memset(&thread->words[thread->top + count], 0, header.local_count * sizeof *arguments);
    thread->top = operands;
}

void thread_leave(struct vm_thread *thread)
{
    thread->top = thread->frame->locals;
    thread->frame--;
}

static const struct exception_handler *find_handler(const struct stack_frame *frame,
                                                    struct vm_type thrown)
{
    for (size_t i = 0; i < frame->package->handler_count; i++) {
        const struct exception_handler *handler = &frame->package->handlers[i];
        if (frame->instruction >= handler->start && frame->instruction < handler->end &&
            (handler->caught == NULL || type_is(thrown, *handler->caught))) {
            return handler;
        }
    }
    return NULL;
}

static void unwind(struct vm_thread *thread)
{
    struct vm_type thrown = thread->vm->heap.objects[thread->thrown]->shape.type;
    for (; thread->frame->package != NULL; thread_leave(thread)) {
        thread_charge(thread, thread->frame->package->handler_count * sizeof(uint64_t));
        const struct exception_handler *handler = find_handler(thread->frame, thrown);
        if (handler != NULL) {
            thread->frame->next = handler->target;
            thread->top = thread->frame->operands;
            thread_push(thread, word_of(WORD_REFERENCE, thread->thrown));
            thread->thrown = VM_NULL;
            return;
        }
        if (thread->frame->null_on_throw) {
            thread_leave(thread);
            thread_push(thread, word_of(WORD_REFERENCE, VM_NULL));
            thread->thrown = VM_NULL;
            return;
        }
    }
    stop(thread, VM_THROWN, "an exception was not caught");
}

static void step(struct vm_thread *thread)
{
    struct stack_frame *frame = thread->frame;
    struct instruction_at instruction;
    if (thread->steps_left == 0) {
        stop(thread, VM_OUT_OF_STEPS, "it used up its steps");
    } else if (!opcode_decode(frame->package->code, frame->next, &instruction) ||
               instruction.opcode->run == NULL) {
        thread_fault(thread, "there is no instruction to run");
    } else {
        thread->steps_left--;
        frame->instruction = frame->next;
        frame->next += instruction.length;
        instruction.opcode->run(thread, &instruction);
    }
}

static struct vm_result finish(struct vm_thread *thread)
{
    struct vm *vm = thread->vm;
    if (vm->journal.in_transaction && !thread->may_suspend && thread->status == VM_OK) {
        /* For an Applet method this counts as an exception. A trigger only loses its changes. */
        thread_throw(thread, &framework_transaction_exception, TRANSACTION_IN_PROGRESS);
        stop(thread, VM_THROWN, "it returned inside a transaction");
    }
    struct vm_result result = {.status = thread->status, .cause = thread->cause};
    if (thread->status == VM_THROWN) {
        const struct vm_object *thrown = vm->heap.objects[thread->thrown];
        result.exception = thrown->shape.type.native;
        result.reason = has_reason(thrown->shape.type) ? cell_read(thrown->data) : 0;
    } else if (thread->status == VM_OK && thread->top > 0) {
        result.value = (int16_t)thread->words[0];
    }
    journal_abort_transaction(vm);
    if (thread->status == VM_SUSPENDED) {
        vm->suspended = thread;
    } else {
        thread->frame = NULL;
    }
    return result;
}

struct vm_result thread_run(struct vm_thread *thread)
{
    while (thread->status == VM_OK) {
        if (thread->thrown != VM_NULL) {
            unwind(thread);
        } else if (thread->frame->package != NULL) {
            step(thread);
        } else {
            break;
        }
    }
    return finish(thread);
}
