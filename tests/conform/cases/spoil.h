/* Ways to spoil a batch's points and scalars, for the cheats of either role. */
#pragma once

#include "common/proof/batch.h"

typedef enum {
    SPOIL_BIT_255,
    SPOIL_UNREDUCED,
    SPOIL_NEGATIVE,
    SPOIL_OFF_CURVE,
    SPOIL_ENCODINGS, /* Those above are not canonical; those below are other piles. */
    SPOIL_SWAP = SPOIL_ENCODINGS,
    SPOIL_MARK,
    SPOIL_IDENTITY,
    SPOIL_KINDS
} spoiling;

extern const char *const spoiling_names[SPOIL_KINDS];

/* The last point of the part, or for a swap two of one cut. False if there is no such place. */
bool spoil_points(const group *g, batch *b, part p, spoiling how);

/* Adds a small number to scalar `index` of a part. */
void spoil_scalar(batch *b, part p, size_t index, int32_t by);

/* Adds l to the part's last scalar, which leaves its value alone. */
void spoil_scalar_encoding(batch *b, part p);
