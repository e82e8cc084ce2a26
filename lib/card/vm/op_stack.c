/* Instructions on constants, local variables, the operand stack and numbers. */
#include <string.h>

#include "lib/card/api/java_lang.h"
#include "lib/card/vm/opcodes.h"

enum {
    MOVED_WORDS_MAX = 4,
    SHIFT_MASK = 0x1F,
};

void op_nop(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)thread;
    (void)at;
}

void op_null(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)at;
    thread_push(thread, word_of(WORD_REFERENCE, VM_NULL));
}

void op_constant(struct vm_thread *thread, const struct instruction_at *at)
{
    thread_push_number(thread, at->opcode->variant);
}

void op_push(struct vm_thread *thread, const struct instruction_at *at)
{
    thread_push_number(thread, operand_signed(at));
}

static stack_word *named_local(struct vm_thread *thread, const struct instruction_at *at)
{
    return thread_local(thread,
                        at->opcode->operand_size > 0 ? at->bytes[1] : (size_t)at->opcode->variant);
}

static void load(struct vm_thread *thread, const struct instruction_at *at, enum word_type type)
{
    const stack_word *local = named_local(thread, at);
    if (local != NULL) {
        thread_push(thread, word_of(type, thread_expect(thread, *local, type)));
    }
}

static void store(struct vm_thread *thread, const struct instruction_at *at, enum word_type type)
{
    stack_word *local = named_local(thread, at);
    if (local != NULL) {
        *local = word_of(type, thread_pop(thread, type));
    }
}

void op_aload(struct vm_thread *thread, const struct instruction_at *at)
{
    load(thread, at, WORD_REFERENCE);
}

void op_sload(struct vm_thread *thread, const struct instruction_at *at)
{
    load(thread, at, WORD_NUMBER);
}

void op_astore(struct vm_thread *thread, const struct instruction_at *at)
{
    const stack_word *top = thread_operands(thread, 1);
    bool is_address = top != NULL && word_type_of(*top) == WORD_RETURN_ADDRESS;
    store(thread, at, is_address ? WORD_RETURN_ADDRESS : WORD_REFERENCE);
}

void op_sstore(struct vm_thread *thread, const struct instruction_at *at)
{
    store(thread, at, WORD_NUMBER);
}

void op_pop(struct vm_thread *thread, const struct instruction_at *at)
{
    size_t count = (size_t)at->opcode->variant;
    if (thread_operands(thread, count) != NULL) {
        thread->top -= count;
    }
}

/* Copies the top `count` words to `depth` words down. */
static void duplicate(struct vm_thread *thread, size_t count, size_t depth)
{
    stack_word *words = thread_operands(thread, depth);
    for (size_t i = 0; words != NULL && i < count; i++) {
        thread_push(thread, words[depth - count + i]);
    }
    if (words != NULL && thread_ok(thread) && depth > count) {
        memmove(&words[count], words, depth * sizeof *words);
        memcpy(words, &words[depth], count * sizeof *words);
    }
}

void op_dup(struct vm_thread *thread, const struct instruction_at *at)
{
    duplicate(thread, (size_t)at->opcode->variant, (size_t)at->opcode->variant);
}

void op_dup_x(struct vm_thread *thread, const struct instruction_at *at)
{
    size_t count = at->bytes[1] >> 4;
    size_t depth = at->bytes[1] & 0x0F;
    if (depth == 0) {
        depth = count;
    }
    if (count == 0 || count > MOVED_WORDS_MAX || depth < count || depth > count + MOVED_WORDS_MAX) {
        thread_fault(thread, "dup_x has an illegal operand");
        return;
    }
    duplicate(thread, count, depth);
}

void op_swap_x(struct vm_thread *thread, const struct instruction_at *at)
{
    size_t upper = at->bytes[1] >> 4;
    size_t lower = at->bytes[1] & 0x0F;
    if (upper < 1 || upper > 2 || lower < 1 || lower > 2) {
        thread_fault(thread, "swap_x has an illegal operand");
        return;
    }
    stack_word *words = thread_operands(thread, upper + lower);
    if (words != NULL) {
        stack_word before[MOVED_WORDS_MAX];
        memcpy(before, words, (upper + lower) * sizeof *words);
        memcpy(words, &before[lower], upper * sizeof *words);
        memcpy(&words[upper], before, lower * sizeof *words);
    }
}

/* In 32 bits, of which the caller keeps the low 16. The divisor is not zero. */
static int32_t calculate(enum operation operation, int32_t left, int32_t right)
{
    uint32_t distance = (uint32_t)right & SHIFT_MASK;
    switch (operation) {
    case ADD:
        return left + right;
    case SUBTRACT:
        return left - right;
    case MULTIPLY:
        return left * right;
    case DIVIDE:
        return left / right;
    case REMAINDER:
        return left % right;
    case SHIFT_LEFT:
        return (uint16_t)((uint32_t)left << distance);
    case SHIFT_RIGHT:
        return left < 0 ? ~(~left >> distance) : left >> distance;
    case SHIFT_RIGHT_UNSIGNED:
        return (uint16_t)((uint32_t)left >> distance);
    case BITWISE_AND:
        return left & right;
    case BITWISE_OR:
        return left | right;
    default:
        return left ^ right;
    }
}

void op_arithmetic(struct vm_thread *thread, const struct instruction_at *at)
{
    enum operation operation = (enum operation)at->opcode->variant;
    int16_t right = thread_pop_number(thread);
    int16_t left = thread_pop_number(thread);
    if (right == 0 && (operation == DIVIDE || operation == REMAINDER)) {
        thread_throw(thread, &java_arithmetic_exception, 0);
    } else {
        thread_push_number(thread, calculate(operation, left, right));
    }
}

void op_negate(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)at;
    thread_push_number(thread, -thread_pop_number(thread));
}

void op_to_byte(struct vm_thread *thread, const struct instruction_at *at)
{
    (void)at;
    thread_push_number(thread, byte_value(thread_pop_number(thread)));
}

void op_increment(struct vm_thread *thread, const struct instruction_at *at)
{
    stack_word *local = named_local(thread, at);
    int amount =
        at->opcode->operand_size == 2 ? byte_value(at->bytes[2]) : cell_read(&at->bytes[2]);
    if (local != NULL) {
        *local = word_of(WORD_NUMBER, thread_expect(thread, *local, WORD_NUMBER) + amount);
    }
}
