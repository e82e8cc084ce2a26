/* Drives the applet in caller/, which makes the API calls that it is told to. */
#ifndef SIMPROOF_TESTS_CARD_CALLER_H
#define SIMPROOF_TESTS_CARD_CALLER_H

#include "tests/card/bench.h"

/* In the order of the switch in Caller.java. */
enum call_number {
    NOTE_EVENT,
    NOTE_WORK,
    SET_WORK,
    CHOOSE,
    FIND_TLV,
    COPY_VALUE,
    COMPARE_VALUE,
    GET_VALUE_BYTE,
    FIND_AND_COPY,
    FIND_AND_COPY_PART,
    FIND_AND_COMPARE,
    FIND_AND_COMPARE_PART,
    COPY,
    GET_LENGTH,
    GET_VALUE_LENGTH,
    APPEND_TLV,
    APPEND_BYTE,
    APPEND_TWO_BYTES,
    APPEND_BYTE_AND_ARRAY,
    APPEND_ARRAY,
    CLEAR,
    GET_ENVELOPE_TAG,
    GET_UDL_OFFSET,
    GET_SECURED_OFFSET,
    GET_SECURED_LENGTH,
    POST,
    POST_AS_OBJECT,
    INIT,
    INIT_DISPLAY_TEXT,
    INIT_GET_INKEY,
    INIT_GET_INPUT,
    SEND,
    GET_GENERAL_RESULT,
    GET_INFORMATION_LENGTH,
    COPY_INFORMATION,
    GET_CHOSEN_ITEM,
    GET_TEXT_LENGTH,
    GET_TEXT_CODING,
    COPY_TEXT,
    SET_EVENT,
    SET_EVENT_LIST,
    CLEAR_EVENT,
    IS_EVENT_SET,
    INIT_MENU_ENTRY,
    ALLOCATE_TIMER,
    REQUEST_POLL_INTERVAL,
    GET_POLL_INTERVAL,
    CHECK_FACILITY,
    CHECK_MASK,
    SELECT,
    SELECT_AND_DESCRIBE,
    DESCRIBE_DIRECTORY,
    READ_BINARY,
    UPDATE_BINARY,
    READ_RECORD,
    UPDATE_RECORD,
    SEEK,
    INCREASE,
    INVALIDATE,
    REHABILITATE,
    GET_USER_DATA_LENGTH,
    GET_OPENED_CHANNEL,
    COPY_CHANNEL_DATA,
    INIT_CLOSE_CHANNEL,
    GET_PROFILE_VALUE,
    COPY_PROFILE,
};

/* For CHOOSE: the handler that the methods of ViewHandler and EditHandler are called on. */
enum chosen_handler {
    ENVELOPE,
    ENVELOPE_RESPONSE,
    PROACTIVE,
    PROACTIVE_RESPONSE,
};

enum {
    CALLER_TAR = 0xCA0001
};

/* The method's numbers in their order. Each array is one that starts as "ABC...". */
struct call {
    enum call_number number;
    int arguments[5];
};

#define CALL(number, ...) \
    {                     \
        (number),         \
        {                 \
            __VA_ARGS__   \
        }                 \
    }
#define CALL0(number) CALL(number, 0)
#define CALLS(...) \
    (const struct call[]){__VA_ARGS__}, COUNT_OF(((const struct call[]){__VA_ARGS__}))

/* With full file access, two timers, one channel and the item identifiers 01 and 02. */
struct bench *bench_with_caller(void);

/*
 * A record has two bytes for each call that returns a value, EE and the reason for an exception,
 * and EEEE for an exception without a reason. All three end with a new session.
 */
struct span caller_run_selected(struct bench *bench, const struct call *calls, size_t count);
void caller_await(struct bench *bench, uint8_t event, const struct call *calls, size_t count);
struct span caller_record(struct bench *bench);

#endif
