#ifndef SIMPROOF_CARD_API_JAVA_LANG_H
#define SIMPROOF_CARD_API_JAVA_LANG_H

#include "lib/card/vm/native.h"

extern const struct native_package java_lang_package;

extern const struct native_class java_object;
extern const struct native_class java_throwable;
extern const struct native_class java_exception;
extern const struct native_class java_runtime_exception;
extern const struct native_class java_array_index_exception;
extern const struct native_class java_negative_array_size_exception;
extern const struct native_class java_null_pointer_exception;
extern const struct native_class java_class_cast_exception;
extern const struct native_class java_arithmetic_exception;
extern const struct native_class java_security_exception;
extern const struct native_class java_array_store_exception;

#endif
