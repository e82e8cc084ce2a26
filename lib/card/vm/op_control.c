/* Instructions that branch, call, return and throw. */
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/firewall.h"
#include "lib/card/vm/machine.h"
#include "lib/card/vm/opcodes.h"

/* A target outside the code is found when its instruction is fetched. */
static void jump(struct vm_thread *thread, int offset)
{
    thread->frame->next = thread->frame->instruction + (size_t)offset;
}

static bool holds(enum comparison comparison, int left, int right)
{
    switch (comparison) {
    case IS_EQUAL:
        return left == right;
    case IS_NOT_EQUAL:
        return left != right;
    case IS_LESS:
        return left < right;
    case IS_NOT_LESS:
        return left >= right;
    case IS_GREATER:
        return left > right;
    default:
        return left <= right;
    }
}

static void branch(struct vm_thread *thread, const struct instruction_at *at, int left, int right)
{
    if (holds((enum comparison)at->opcode->variant, left, right)) {
        jump(thread, operand_signed(at));
    }
}

void op_if(struct vm_thread *thread, const struct instruction_at *at)
{
    branch(thread, at, thread_pop_number(thread), 0);
}

void op_if_null(struct vm_thread *thread, const struct instruction_at *at)
{
    branch(thread, at, thread_pop(thread, WORD_REFERENCE), VM_NULL);
}

void op_if_acmp(struct vm_thread *thread, const struct instruction_at *at)
{
    vm_ref right = thread_pop(thread, WORD_REFERENCE);
    branch(thread, at, thread_pop(thread, WORD_REFERENCE), right);
}

void op_if_scmp(struct vm_thread *thread, const struct instruction_at *at)
{
    int16_t right = thread_pop_number(thread);
    branch(thread, at, thread_pop_number(thread), right);
}

void op_goto(struct vm_thread *thread, const struct instruction_at *at)
{
    jump(thread, operand_signed(at));
}

void op_jsr(struct vm_thread *thread, const struct instruction_at *at)
{
    thread_push(thread, word_of(WORD_RETURN_ADDRESS, (int)thread->frame->next));
    jump(thread, operand_signed(at));
}

void op_ret(struct vm_thread *thread, const struct instruction_at *at)
{
    const stack_word *local = thread_local(thread, at->bytes[1]);
    if (local != NULL) {
        thread->frame->next = thread_expect(thread, *local, WORD_RETURN_ADDRESS);
    }
}

/* The cases of both kinds of switch are sorted. */
void op_switch(struct vm_thread *thread, const struct instruction_at *at)
{
    int16_t key = thread_pop_number(thread);
    size_t low = 0;
    size_t high = switch_case_count(at);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        int value = switch_case_value(at, middle);
        if (value == key) {
            jump(thread, switch_case_offset(at, middle));
            return;
        }
        if (value < key) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    jump(thread, operand_signed(at));
}

void op_return(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)at;
    thread_leave(thread);
}

void op_return_value(struct vm_thread *thread, const struct instruction_at *at)
{
    enum word_type type = at->opcode->variant == ARRAY_OF_REFERENCE ? WORD_REFERENCE : WORD_NUMBER;
    uint16_t value = thread_pop(thread, type);
    thread_leave(thread);
    thread_push(thread, word_of(type, value));
}

void op_throw(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)at;
    const struct vm_object *object = firewall_object(thread, thread_pop(thread, WORD_REFERENCE));
    if (object == NULL) {
        return;
    }
    if (type_is_native(object_class(object), &java_throwable)) {
        thread->thrown = object->handle;
    } else {
        thread_fault(thread, "what is thrown is not a Throwable");
    }
}

static const struct pool_constant *constant_at(struct vm_thread *thread, const uint8_t *index,
                                               enum constant_tag tag)
{
    const struct pool_constant *constant =
        package_constant(thread->frame->package, cell_read(index), tag);
    if (constant == NULL) {
        thread_fault(thread, "a call names the wrong kind of constant");
    }
    return constant;
}

/* Null after a fault. */
static vm_ref receiver_of(struct vm_thread *thread, size_t argument_count)
{
    const stack_word *arguments = thread_operands(thread, argument_count);
    if (argument_count == 0) {
        thread_fault(thread, "an instance method has no receiver");
        return VM_NULL;
    }
    return arguments != NULL ? thread_expect(thread, arguments[0], WORD_REFERENCE) : VM_NULL;
}

/* The owner of the receiver, if there are both, becomes the active applet. */
static void invoke(struct vm_thread *thread, const struct vm_method *method, size_t argument_count,
                   const struct vm_object *receiver)
{
    const stack_word *arguments = thread_operands(thread, argument_count);
    if (arguments == NULL) {
        return;
    }
    struct vm_applet *applet = thread->frame->applet;
    if (receiver != NULL && receiver->shape.owner != NULL) {
        applet = receiver->shape.owner;
    }
    thread->top -= argument_count;
    thread_enter(thread, method, applet, arguments, argument_count);
}

void op_invoke_virtual(struct vm_thread *thread, const struct instruction_at *at)
{
    const struct pool_constant *called =
        constant_at(thread, &at->bytes[1], CONSTANT_VIRTUAL_METHOD);
    if (called == NULL) {
        return;
    }
    const struct vm_object *receiver =
        firewall_object(thread, receiver_of(thread, called->argument_count));
    if (receiver == NULL) {
        return;
    }
    struct vm_type type = object_class(receiver);
    struct vm_method method;
    if (type_is(type, called->type) &&
        type_find_virtual(type, called->token, thread->frame->package, &method)) {
        invoke(thread, &method, called->argument_count, receiver);
    } else {
        thread_fault(thread, "an object lacks the method that is called");
    }
}

void op_invoke_special(struct vm_thread *thread, const struct instruction_at *at)
{
    const struct pool_constant *called =
        package_constant(thread->frame->package, operand_unsigned(at), CONSTANT_SUPER_METHOD);
    if (called == NULL) {
        called = constant_at(thread, &at->bytes[1], CONSTANT_STATIC_METHOD);
    }
    if (called != NULL &&
        firewall_object(thread, receiver_of(thread, called->argument_count)) != NULL) {
        invoke(thread, &called->method, called->argument_count, NULL);
    }
}

void op_invoke_static(struct vm_thread *thread, const struct instruction_at *at)
{
    const struct pool_constant *called = constant_at(thread, &at->bytes[1], CONSTANT_STATIC_METHOD);
    if (called != NULL) {
        invoke(thread, &called->method, called->argument_count, NULL);
    }
}

void op_invoke_interface(struct vm_thread *thread, const struct instruction_at *at)
{
    uint8_t argument_count = at->bytes[1];
    uint8_t token = at->bytes[4];
    const struct pool_constant *interface = constant_at(thread, &at->bytes[2], CONSTANT_CLASS);
    if (interface == NULL) {
        return;
    }
    const struct vm_object *receiver =
        firewall_object_as(thread, receiver_of(thread, argument_count), interface->type);
    if (receiver == NULL) {
        return;
    }
    struct vm_method method;
    if (type_find_implementation(object_class(receiver), interface->type, token, &method)) {
        invoke(thread, &method, argument_count, receiver);
    } else {
        thread_fault(thread, "an object lacks the interface method that is called");
    }
}
