/*
 * Feeds a parser damaged copies of a sound input. Each copy is a heap block of its exact size, so
 * that the sanitizers see a read past its end. The first copy that breaks the property is shown.
 */
#ifndef SIMPROOF_TESTS_CODEC_DAMAGE_H
#define SIMPROOF_TESTS_CODEC_DAMAGE_H

#include "lib/bytes/span.h"

typedef bool damage_property(struct span damaged, void *context);

bool holds_for_truncations(struct span sound, damage_property *property, void *context);

/* All 255 other values of each byte. */
bool holds_for_byte_changes(struct span sound, damage_property *property, void *context);

/* For inputs too long and parsers too slow for every byte change. */
bool holds_for_bit_flips(struct span sound, damage_property *property, void *context);

/* Truncations and byte changes. */
bool holds_for_damage(struct span sound, damage_property *property, void *context);

/* An empty part lies anywhere. */
bool lies_within(struct span part, struct span whole);

#endif
