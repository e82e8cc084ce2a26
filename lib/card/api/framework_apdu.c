/* APDU, as under T=0. The buffer holds any short command, so data arrives in one piece. */
#include "lib/card/api/framework.h"
#include "lib/card/api/java_lang.h"
#include "lib/card/vm/call.h"
#include "lib/card/vm/machine.h"

enum apdu_exception_reason {
    APDU_ILLEGAL_USE = 1,
    APDU_BUFFER_BOUNDS = 2,
    APDU_BAD_LENGTH = 3,
};

enum {
    PROTOCOL_T0 = 0,
    T0_IN_BLOCK_SIZE = 1,
    T0_OUT_BLOCK_SIZE = 258,
};

/* The class byte of ISO/IEC 7816-4, in its first and its further coding. */
enum {
    CLA_FURTHER = 0x40,
    CLA_CHAINING = 0x10,
    CLA_FIRST_SECURE = 0x0C,
    CLA_FURTHER_SECURE = 0x20,
};

static bool demand(struct native_call *call, bool condition, enum apdu_exception_reason reason)
{
    if (!condition) {
        native_throw(call, &framework_apdu_exception, (uint16_t)reason);
    }
    return condition;
}

/* NULL, after ILLEGAL_USE, unless there is an exchange and its state lies in the range. */
static struct apdu_exchange *exchange_in(struct native_call *call, enum apdu_state first,
                                         enum apdu_state last)
{
    struct apdu_exchange *exchange = native_vm(call)->exchange;
    if (exchange == NULL || exchange->state < first || exchange->state > last) {
        native_throw(call, &framework_apdu_exception, APDU_ILLEGAL_USE);
        return NULL;
    }
    return exchange;
}

static uint8_t class_byte(struct native_call *call)
{
    const struct apdu_exchange *exchange = native_vm(call)->exchange;
    return exchange != NULL ? exchange->command.cla : CLA_ISO;
}

static void get_in_block_size(struct native_call *call)
{
    native_return(call, T0_IN_BLOCK_SIZE);
}

static void get_out_block_size(struct native_call *call)
{
    native_return(call, T0_OUT_BLOCK_SIZE);
}

static void get_protocol(struct native_call *call)
{
    native_return(call, PROTOCOL_T0);
}

/* T=0 has no node address, and there is only the basic channel. */
static void get_zero(struct native_call *call)
{
    native_return(call, 0);
}

static bool may_have_current(struct native_call *call)
{
    const struct vm *vm = native_vm(call);
    if (vm->exchange == NULL || vm->selected->context != native_applet(call)->context) {
        native_throw(call, &java_security_exception, 0);
        return false;
    }
    return true;
}

static void get_current_apdu(struct native_call *call)
{
    if (may_have_current(call)) {
        native_return(call, native_singleton(call, &framework_apdu));
    }
}

static void get_buffer(struct native_call *call)
{
    native_return(call, native_vm(call)->apdu_buffer);
}

static void get_current_buffer(struct native_call *call)
{
    if (may_have_current(call)) {
        get_buffer(call);
    }
}

static void set_incoming_and_receive(struct native_call *call)
{
    struct apdu_exchange *exchange = exchange_in(call, APDU_INITIAL, APDU_INITIAL);
    if (exchange != NULL) {
        exchange->state = APDU_FULL_INCOMING;
        native_write(call, native_vm(call)->apdu_buffer, APDU_HEADER_SIZE, exchange->command.data);
        native_return(call, (int)exchange->command.data.length);
    }
}

static void receive_bytes(struct native_call *call)
{
    int16_t offset = native_short(call, 0);
    if (exchange_in(call, APDU_FULL_INCOMING, APDU_FULL_INCOMING) != NULL) {
        demand(call, offset >= 0 && offset + T0_IN_BLOCK_SIZE <= APDU_BUFFER_SIZE,
               APDU_BUFFER_BOUNDS);
    }
}

static void get_incoming_length(struct native_call *call)
{
    const struct apdu_exchange *exchange = exchange_in(call, APDU_INITIAL, APDU_FULL_INCOMING);
    if (exchange != NULL) {
        native_return(call, (int)exchange->command.data.length);
    }
}

static void get_offset_cdata(struct native_call *call)
{
    if (exchange_in(call, APDU_INITIAL, APDU_FULL_INCOMING) != NULL) {
        native_return(call, APDU_HEADER_SIZE);
    }
}

/* T=0 does not carry the Le of a command with data, which then counts as 256. */
static void set_outgoing(struct native_call *call)
{
    struct apdu_exchange *exchange = exchange_in(call, APDU_INITIAL, APDU_FULL_INCOMING);
    if (exchange != NULL) {
        exchange->state = APDU_OUTGOING;
        native_return(call,
                      exchange->command.le > 0 ? exchange->command.le : APDU_RESPONSE_DATA_MAX);
    }
}

static bool announce(struct native_call *call, int16_t length)
{
    struct apdu_exchange *exchange = exchange_in(call, APDU_OUTGOING, APDU_OUTGOING);
    if (exchange == NULL ||
        !demand(call, length >= 0 && length <= APDU_RESPONSE_DATA_MAX, APDU_BAD_LENGTH)) {
        return false;
    }
    exchange->state = APDU_OUTGOING_LENGTH_KNOWN;
    exchange->announced = (size_t)length;
    return true;
}

static void set_outgoing_length(struct native_call *call)
{
    announce(call, native_short(call, 0));
}

static void send_from(struct native_call *call, vm_ref array, int16_t offset, int16_t length)
{
    struct apdu_exchange *exchange =
        exchange_in(call, APDU_OUTGOING_LENGTH_KNOWN, APDU_FULL_OUTGOING);
    struct span bytes;
    if (exchange == NULL || !native_read(call, array, offset, length, &bytes) ||
        !demand(call,
                !exchange->sent_at_once &&
                    bytes.length <= exchange->announced - exchange->response.length,
                APDU_ILLEGAL_USE)) {
        return;
    }
    builder_put(&exchange->response, bytes);
    exchange->state = exchange->response.length == exchange->announced ? APDU_FULL_OUTGOING
                                                                       : APDU_PARTIAL_OUTGOING;
}

static void send_bytes(struct native_call *call)
{
    int16_t offset = native_short(call, 0);
    int16_t length = native_short(call, 1);
    if (demand(call, offset >= 0 && length >= 0 && offset + length <= APDU_BUFFER_SIZE,
               APDU_BUFFER_BOUNDS)) {
        send_from(call, native_vm(call)->apdu_buffer, offset, length);
    }
}

static void send_bytes_long(struct native_call *call)
{
    send_from(call, native_reference(call, 0), native_short(call, 1), native_short(call, 2));
}

static void set_outgoing_and_send(struct native_call *call)
{
    set_outgoing(call);
    if (thread_ok(call->thread) && announce(call, native_short(call, 1))) {
        send_bytes(call);
        native_vm(call)->exchange->sent_at_once = thread_ok(call->thread);
    }
}

static void get_current_state(struct native_call *call)
{
    const struct apdu_exchange *exchange = exchange_in(call, APDU_INITIAL, APDU_FULL_OUTGOING);
    if (exchange != NULL) {
        native_return(call, (int)exchange->state);
    }
}

static void is_command_chaining(struct native_call *call)
{
    native_return(call, class_byte(call) & CLA_CHAINING);
}

static void is_secure_messaging(struct native_call *call)
{
    uint8_t cla = class_byte(call);
    native_return(call, cla & ((cla & CLA_FURTHER) != 0 ? CLA_FURTHER_SECURE : CLA_FIRST_SECURE));
}

static void is_interindustry(struct native_call *call)
{
    native_return(call, (class_byte(call) & CLA_PROPRIETARY) == 0);
}

static const struct native_method statics[] = {
    {0, "getInBlockSize", "()S", get_in_block_size},
    {1, "getOutBlockSize", "()S", get_out_block_size},
    {2, "getProtocol", "()B", get_protocol},
    {3, "waitExtension", "()V", native_nothing},
    {4, "getCurrentAPDU", "()Ljavacard/framework/APDU;", get_current_apdu},
    {5, "getCurrentAPDUBuffer", "()[B", get_current_buffer},
    {6, "getCLAChannel", "()B", get_zero},
};

static const struct native_method virtuals[] = {
    {1, "getBuffer", "()[B", get_buffer},
    {2, "getNAD", "()B", get_zero},
    {3, "receiveBytes", "(S)S", receive_bytes},
    {4, "sendBytes", "(SS)V", send_bytes},
    {5, "sendBytesLong", "([BSS)V", send_bytes_long},
    {6, "setIncomingAndReceive", "()S", set_incoming_and_receive},
    {7, "setOutgoing", "()S", set_outgoing},
    {8, "setOutgoingAndSend", "(SS)V", set_outgoing_and_send},
    {9, "setOutgoingLength", "(S)V", set_outgoing_length},
    {10, "setOutgoingNoChaining", "()S", set_outgoing},
    {11, "getCurrentState", "()B", get_current_state},
    {12, "isCommandChainingCLA", "()Z", is_command_chaining},
    {13, "isSecureMessagingCLA", "()Z", is_secure_messaging},
    {14, "isISOInterindustryCLA", "()Z", is_interindustry},
    {15, "getIncomingLength", "()S", get_incoming_length},
    {16, "getOffsetCdata", "()S", get_offset_cdata},
};

const struct native_class framework_apdu = {
    .token = 10,
    .name = "APDU",
    .flags = NATIVE_TEMPORARY,
    .statics = NATIVE_METHODS(statics),
    .virtuals = NATIVE_METHODS(virtuals),
};
