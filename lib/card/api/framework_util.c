#include <string.h>

#include "lib/card/api/framework.h"
#include "lib/card/vm/call.h"
#include "lib/card/vm/machine.h"

/* The three methods on two arrays take the same arguments. */
enum {
    SOURCE,
    SOURCE_OFFSET,
    DESTINATION,
    DESTINATION_OFFSET,
    LENGTH,
};

static bool read_range(struct native_call *call, unsigned array, struct span *bytes)
{
    return native_read(call, native_reference(call, array), native_short(call, array + 1),
                       native_short(call, LENGTH), bytes);
}

static void array_compare(struct native_call *call)
{
    struct span left;
    struct span right;
    if (!read_range(call, SOURCE, &left) || !read_range(call, DESTINATION, &right)) {
        return;
    }
    for (size_t i = 0; i < left.length; i++) {
        if (left.data[i] != right.data[i]) {
            native_return(call, byte_value(left.data[i]) < byte_value(right.data[i]) ? -1 : 1);
            return;
        }
    }
}

static void copy(struct native_call *call,
                 bool (*write)(struct native_call *, vm_ref, int, struct span))
{
    struct span bytes;
    int16_t offset = native_short(call, DESTINATION_OFFSET);
    if (read_range(call, SOURCE, &bytes) &&
        write(call, native_reference(call, DESTINATION), offset, bytes)) {
        native_return(call, offset + (int)bytes.length);
    }
}

static void array_copy(struct native_call *call)
{
    copy(call, native_write);
}

static void array_copy_non_atomic(struct native_call *call)
{
    copy(call, native_write_non_atomic);
}

static void array_fill_non_atomic(struct native_call *call)
{
    int16_t offset = native_short(call, 1);
    int16_t length = native_short(call, 2);
    struct vm_object *array = call_byte_range(call, native_reference(call, 0), offset, length);
    if (array != NULL) {
        memset(&journal_non_atomic(native_vm(call), array)[offset], native_u8(call, 3),
               (size_t)length);
        native_return(call, offset + length);
    }
}

static void get_short(struct native_call *call)
{
    struct span bytes;
    if (native_read(call, native_reference(call, 0), native_short(call, 1), CELL_SIZE, &bytes)) {
        native_return(call, cell_read(bytes.data));
    }
}

static void make_short(struct native_call *call)
{
    native_return(call, native_u8(call, 0) << 8 | native_u8(call, 1));
}

static void set_short(struct native_call *call)
{
    uint8_t cell[CELL_SIZE];
    cell_write(cell, (uint16_t)native_short(call, 2));
    native_write(call, native_reference(call, 0), native_short(call, 1), SPAN_OF_ARRAY(cell));
    native_return(call, native_short(call, 1) + CELL_SIZE);
}

static const struct native_method statics[] = {
    {0, "arrayCompare", "([BS[BSS)B", array_compare},
    {1, "arrayCopy", "([BS[BSS)S", array_copy},
    {2, "arrayCopyNonAtomic", "([BS[BSS)S", array_copy_non_atomic},
    {3, "arrayFillNonAtomic", "([BSSB)S", array_fill_non_atomic},
    {4, "getShort", "([BS)S", get_short},
    {5, "makeShort", "(BB)S", make_short},
    {6, "setShort", "([BSS)S", set_short},
};

const struct native_class framework_util = {
    .token = 16,
    .name = "Util",
    .statics = NATIVE_METHODS(statics),
};
