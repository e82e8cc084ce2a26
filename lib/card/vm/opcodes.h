/* The instruction set: one table that the interpreter and the linker's walk both read. */
#ifndef SIMPROOF_CARD_VM_OPCODES_H
#define SIMPROOF_CARD_VM_OPCODES_H

#include "lib/card/vm/thread.h"

enum {
    OPCODE_COUNT = 0xB9,
    OPCODE_INVOKEINTERFACE = 0x8E,
    OPCODE_NEW = 0x8F,
};

/* Where control can go after an instruction. */
enum control_flow {
    FLOW_NEXT,
    FLOW_BRANCH, /* to the next, or by the operand */
    FLOW_JUMP,
    FLOW_TABLE_SWITCH,
    FLOW_LOOKUP_SWITCH,
    FLOW_END,
};

enum comparison {
    IS_EQUAL,
    IS_NOT_EQUAL,
    IS_LESS,
    IS_NOT_LESS,
    IS_GREATER,
    IS_NOT_GREATER,
};

enum operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    SHIFT_RIGHT_UNSIGNED,
    BITWISE_AND,
    BITWISE_OR,
    BITWISE_XOR,
};

struct instruction_at {
    const struct opcode *opcode;
    const uint8_t *bytes; /* from the opcode on */
    size_t length;
};

typedef void instruction_handler(struct vm_thread *thread, const struct instruction_at *at);

struct opcode {
    const char *name;
    instruction_handler *run; /* NULL for the instructions on `int` */
    uint8_t operand_size;     /* for a switch, without its cases */
    /* A constant, a local's index, a comparison, an operation, or the kind of value as an array. */
    int variant;
    enum control_flow flow;
};

extern const struct opcode opcode_table[OPCODE_COUNT];

/* The operand of one or two bytes. */
static inline uint16_t operand_unsigned(const struct instruction_at *at)
{
    return at->opcode->operand_size == 1 ? at->bytes[1] : cell_read(&at->bytes[1]);
}

static inline int16_t operand_signed(const struct instruction_at *at)
{
    if (at->opcode->operand_size == 1) {
        return byte_value(at->bytes[1]);
    }
    return (int16_t)cell_read(&at->bytes[1]);
}

/* The cases of a switch, without the default, which is its operand_signed(). */
size_t switch_case_count(const struct instruction_at *at);
int switch_case_value(const struct instruction_at *at, size_t index);
int16_t switch_case_offset(const struct instruction_at *at, size_t index);

/* False unless a whole instruction stands at the offset. */
static inline bool opcode_decode(struct span code, size_t offset, struct instruction_at *at)
{
    if (offset >= code.length || code.data[offset] >= OPCODE_COUNT) {
        return false;
    }
    at->bytes = &code.data[offset];
    at->opcode = &opcode_table[at->bytes[0]];
    at->length = 1U + at->opcode->operand_size;
    if (at->length > code.length - offset) {
        return false;
    }
    if (at->opcode->flow == FLOW_TABLE_SWITCH) {
        at->length += switch_case_count(at) * CELL_SIZE;
    } else if (at->opcode->flow == FLOW_LOOKUP_SWITCH) {
        at->length += switch_case_count(at) * 2 * CELL_SIZE;
    }
    return at->length <= code.length - offset;
}

/* op_stack.c */
instruction_handler op_nop, op_null, op_constant, op_push, op_aload, op_sload, op_astore, op_sstore,
    op_pop, op_dup, op_dup_x, op_swap_x, op_arithmetic, op_negate, op_to_byte, op_increment;

/* op_control.c */
instruction_handler op_if, op_if_null, op_if_acmp, op_if_scmp, op_goto, op_jsr, op_ret, op_switch,
    op_return, op_return_value, op_throw, op_invoke_virtual, op_invoke_special, op_invoke_static,
    op_invoke_interface;

/* op_object.c */
instruction_handler op_array_load, op_array_store, op_array_length, op_get_static, op_put_static,
    op_get_field, op_put_field, op_get_this_field, op_put_this_field, op_new, op_new_array,
    op_new_reference_array, op_check_cast, op_instance_of;

#endif
