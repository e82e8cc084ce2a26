#include "tests/codec/damage.h"

#include <stdio.h>
#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/bytes/hex.h"

static bool holds_for(struct span damaged, damage_property *property, void *context)
{
    if (property(damaged, context)) {
        return true;
    }
    struct text shown = {0};
    hex_format(&shown, damaged);
    printf("# the property does not hold for [%s]\n", text_string(&shown));
    text_free(&shown);
    return false;
}

bool holds_for_truncations(struct span sound, damage_property *property, void *context)
{
    bool holds = holds_for((struct span){0}, property, context);
    for (size_t length = 1; holds && length < sound.length; length++) {
        uint8_t *copy = memory_copy(sound.data, length);
        holds = holds_for(span_of(copy, length), property, context);
        free(copy);
    }
    return holds;
}

static bool holds_for_masks(struct span sound, bool single_bits, damage_property *property,
                            void *context)
{
    uint8_t *copy = memory_copy(sound.data, sound.length);
    bool holds = true;
    for (size_t i = 0; holds && i < sound.length; i++) {
        for (unsigned mask = 1; holds && mask <= UINT8_MAX; mask += single_bits ? mask : 1) {
            copy[i] = (uint8_t)(sound.data[i] ^ mask);
            holds = holds_for(span_of(copy, sound.length), property, context);
        }
        copy[i] = sound.data[i];
    }
    free(copy);
    return holds;
}

bool holds_for_byte_changes(struct span sound, damage_property *property, void *context)
{
    return holds_for_masks(sound, false, property, context);
}

bool holds_for_bit_flips(struct span sound, damage_property *property, void *context)
{
    return holds_for_masks(sound, true, property, context);
}

bool holds_for_damage(struct span sound, damage_property *property, void *context)
{
    return holds_for_truncations(sound, property, context) &&
           holds_for_byte_changes(sound, property, context);
}

bool lies_within(struct span part, struct span whole)
{
    const uintptr_t offset = (uintptr_t)part.data - (uintptr_t)whole.data;
    return part.length == 0 || (offset <= whole.length && part.length <= whole.length - offset);
}
