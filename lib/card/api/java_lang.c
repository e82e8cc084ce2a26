#include "lib/card/api/java_lang.h"

static void object_equals(struct native_call *call)
{
    native_return(call, native_this(call) == native_reference(call, 0));
}

static const struct native_method constructor[] = {
    {0, "<init>", "()V", native_nothing},
};

static const struct native_method object_methods[] = {
    {0, "equals", "(Ljava/lang/Object;)Z", object_equals},
};

const struct native_class java_object = {
    .token = 0,
    .name = "Object",
    .statics = NATIVE_METHODS(constructor),
    .virtuals = NATIVE_METHODS(object_methods),
};

#define THROWABLE(class_token, class_name, superclass)                       \
    {                                                                        \
        .token = (class_token), .name = (class_name), .super = (superclass), \
        .statics = NATIVE_METHODS(constructor)                               \
    }

const struct native_class java_throwable = THROWABLE(1, "Throwable", &java_object);
const struct native_class java_exception = THROWABLE(2, "Exception", &java_throwable);
const struct native_class java_runtime_exception =
    THROWABLE(3, "RuntimeException", &java_exception);
static const struct native_class java_index_exception =
    THROWABLE(4, "IndexOutOfBoundsException", &java_runtime_exception);
const struct native_class java_array_index_exception =
    THROWABLE(5, "ArrayIndexOutOfBoundsException", &java_index_exception);
const struct native_class java_negative_array_size_exception =
    THROWABLE(6, "NegativeArraySizeException", &java_runtime_exception);
const struct native_class java_null_pointer_exception =
    THROWABLE(7, "NullPointerException", &java_runtime_exception);
const struct native_class java_class_cast_exception =
    THROWABLE(8, "ClassCastException", &java_runtime_exception);
const struct native_class java_arithmetic_exception =
    THROWABLE(9, "ArithmeticException", &java_runtime_exception);
const struct native_class java_security_exception =
    THROWABLE(10, "SecurityException", &java_runtime_exception);
const struct native_class java_array_store_exception =
    THROWABLE(11, "ArrayStoreException", &java_runtime_exception);

static const struct native_class *const classes[] = {
    &java_object,
    &java_throwable,
    &java_exception,
    &java_runtime_exception,
    &java_index_exception,
    &java_array_index_exception,
    &java_negative_array_size_exception,
    &java_null_pointer_exception,
    &java_class_cast_exception,
    &java_arithmetic_exception,
    &java_security_exception,
    &java_array_store_exception,
};

const struct native_package java_lang_package = {
    .name = "java.lang",
    .aid = {{0xA0, 0x00, 0x00, 0x00, 0x62, 0x00, 0x01}, 7},
    .major = 1,
    .minor = 0,
    .classes = classes,
    .class_count = COUNT_OF(classes),
};
