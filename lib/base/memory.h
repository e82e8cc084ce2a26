/* Allocation that never returns NULL: out of memory ends the process. Release with free(). */
#ifndef SIMPROOF_BASE_MEMORY_H
#define SIMPROOF_BASE_MEMORY_H

#include <stddef.h>

/* Zeroed. */
void *memory_alloc(size_t count, size_t size) __attribute__((returns_nonnull));

/* Bytes that are added are not zeroed. */
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

void *memory_copy(const void *source, size_t size) __attribute__((returns_nonnull));
char *memory_copy_string(const char *string) __attribute__((returns_nonnull));

#endif
