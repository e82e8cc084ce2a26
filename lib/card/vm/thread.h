/*
 * One run of bytecode. Each word of its stack carries its type, so unverified code cannot forge a
 * reference. An operation that fails stops the thread or throws, and the first failure wins.
 */
#ifndef SIMPROOF_CARD_VM_THREAD_H
#define SIMPROOF_CARD_VM_THREAD_H

#include "lib/card/vm/heap.h"

enum {
    STACK_WORDS = 1024,
    STACK_FRAMES = 64,
    BYTES_PER_STEP = 32, /* what bulk work costs of the budget */
};

/* A 16-bit value and its type. */
typedef uint32_t stack_word;

enum word_type {
    WORD_UNSET = 0,
    WORD_NUMBER = 1 << 16,
    WORD_REFERENCE = 2 << 16,
    WORD_RETURN_ADDRESS = 3 << 16,
};

/* The lowest frame is the runtime's. It has no package, and receives the result. */
struct stack_frame {
    const struct vm_package *package;
    struct vm_applet *applet;   /* the active one */
    struct vm_applet *previous; /* active before the last change of context, or NULL */
    size_t instruction;         /* where the current one starts */
    size_t next;
    size_t locals; /* these three are indexes into the words */
    size_t operands;
    size_t limit;
    bool null_on_throw; /* an exception that leaves it becomes the result null */
};

struct vm_thread {
    struct vm *vm;
    struct stack_frame *frame; /* NULL while the thread is idle */
    size_t top;
    uint32_t steps_left;
    enum vm_status status; /* VM_OK while it may go on */
    const char *cause;
    vm_ref thrown;
    bool may_suspend;
    char awaited; /* the descriptor's letter for the result of the method that suspended it */
    struct stack_frame frames[STACK_FRAMES];
    stack_word words[STACK_WORDS];
};

static inline stack_word word_of(enum word_type type, int value)
{
    return (stack_word)type | (uint16_t)value;
}

static inline enum word_type word_type_of(stack_word word)
{
    return (enum word_type)(word & ~(stack_word)UINT16_MAX);
}

/* The low eight bits, with their sign. */
static inline int16_t byte_value(int value)
{
    return (int16_t)(((value & 0xFF) ^ 0x80) - 0x80);
}

static inline bool thread_ok(const struct vm_thread *thread)
{
    return thread->status == VM_OK && thread->thrown == VM_NULL;
}

/* An idle thread, made ready for thread_enter() in the applet's context. */
struct vm_thread *thread_begin(struct vm *vm, struct vm_applet *applet);

/* Calls a method with `applet` active. A native one has returned when this does. */
void thread_enter(struct vm_thread *thread, const struct vm_method *method,
                  struct vm_applet *applet, const stack_word *arguments, size_t count);
void thread_leave(struct vm_thread *thread);

/* Runs until the thread ends, which aborts a pending transaction, or is suspended. */
struct vm_result thread_run(struct vm_thread *thread);

void thread_fault(struct vm_thread *thread, const char *cause);
void thread_throw(struct vm_thread *thread, const struct native_class *exception, uint16_t reason);

/* Takes from the budget for work on so many bytes. */
void thread_charge(struct vm_thread *thread, size_t bytes);

/* Makes null of the references to objects that no longer exist. */
void thread_forget_freed(struct vm_thread *thread);

/* An object of the active applet. NULL if it has thrown. */
struct vm_object *thread_allocate(struct vm_thread *thread, enum object_kind kind,
                                  struct vm_type type, int length, enum transience transience);

/* As journal_write(). False if it has thrown. */
bool thread_write(struct vm_thread *thread, struct vm_object *object, size_t offset,
                  struct span bytes);

static inline void thread_push(struct vm_thread *thread, stack_word word)
{
    if (thread->top < thread->frame->limit) {
        thread->words[thread->top++] = word;
    } else {
        thread_fault(thread, "the operand stack overflowed");
    }
}

static inline void thread_push_number(struct vm_thread *thread, int value)
{
    thread_push(thread, word_of(WORD_NUMBER, value));
}

/* The uppermost words, lowest first, which stay on the stack. NULL after a fault. */
static inline stack_word *thread_operands(struct vm_thread *thread, size_t count)
{
    if (thread->top - thread->frame->operands < count) {
        thread_fault(thread, "the operand stack underflowed");
        return NULL;
    }
    return &thread->words[thread->top - count];
}

/* The word's value; zero after a fault. */
static inline uint16_t thread_expect(struct vm_thread *thread, stack_word word, enum word_type type)
{
    if (word_type_of(word) != type) {
        thread_fault(thread, "an operand has the wrong type");
        return 0;
    }
    return (uint16_t)word;
}

static inline uint16_t thread_pop(struct vm_thread *thread, enum word_type type)
{
    const stack_word *word = thread_operands(thread, 1);
    if (word == NULL) {
        return 0;
    }
    thread->top--;
    return thread_expect(thread, *word, type);
}

static inline int16_t thread_pop_number(struct vm_thread *thread)
{
    return (int16_t)thread_pop(thread, WORD_NUMBER);
}

/* NULL after a fault. */
static inline stack_word *thread_local(struct vm_thread *thread, size_t index)
{
    if (index >= thread->frame->operands - thread->frame->locals) {
        thread_fault(thread, "the method has no such local variable");
        return NULL;
    }
    return &thread->words[thread->frame->locals + index];
}

#endif
