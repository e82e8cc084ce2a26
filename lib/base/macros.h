#ifndef SIMPROOF_BASE_MACROS_H
#define SIMPROOF_BASE_MACROS_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define PRINTF_LIKE(format_index, first_argument) \
    __attribute__((format(printf, format_index, first_argument)))

#endif
