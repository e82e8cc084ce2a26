#include "lib/base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void out_of_memory(void)
{
    fputs("simproof: out of memory\n", stderr);
    abort();
}

void *memory_alloc(size_t count, size_t size)
{
    void *block = count == 0 || size == 0 ? calloc(1, 1) : calloc(count, size);
    if (block == NULL) {
        out_of_memory();
    }
    return block;
}

void *memory_resize(void *block, size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / size) {
        out_of_memory();
    }
    const size_t total = count * size;
    void *resized = realloc(block, total == 0 ? 1 : total);
    if (resized == NULL) {
        out_of_memory();
    }
    return resized;
}

void *memory_copy(const void *source, size_t size)
{
    void *copy = memory_alloc(size, 1);
    if (size > 0) {
        memcpy(copy, source, size);
    }
    return copy;
}

char *memory_copy_string(const char *string)
{
    return memory_copy(string, strlen(string) + 1);
}
