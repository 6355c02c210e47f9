/* The field in 64-bit C: one lane. field.h says what a field provides. */
#pragma once

#include <string.h>

#include "common/base/secret.h"
#include "common/crypto/wide.h"

enum {
    LANES = 1,
    TABLE_BITS = 5,
    TABLE_ENTRIES = 1 << (TABLE_BITS - 1),
    ENTRY_WORDS = 16,
    SUBTRACTION_BIAS_BITS = 0
};

#define LIMB_MASK ((UINT64_C(1) << 51) - 1)

typedef uint64_t word;

typedef struct {
    word limb[5];
} fe;

INLINE word word_opaque(word value)
{
    return ct_opaque(value);
}

INLINE void words_gather(word *out, const uint64_t *const rows[LANES], size_t count)
{
    memcpy(out, rows[0], count * sizeof *out);
}

INLINE void words_scatter(uint64_t *const rows[LANES], const word *in, size_t count)
{
    memcpy(rows[0], in, count * sizeof *in);
}

/* Products take limbs up to 2^54, so a few sums need no carry. */
INLINE fe fe_settle(fe a)
{
    return a;
}

/* With factors' limbs up to 2^54, columns are below 2^115 and the last is below 2^111. */
INLINE fe carry_columns(uint128 column[5])
{
    fe out;
    UNROLLED
    for (int i = 0; i < 4; i++) {
        column[i + 1] += (uint64_t)(column[i] >> 51);
        out.limb[i] = (uint64_t)column[i] & LIMB_MASK;
    }
    out.limb[4] = (uint64_t)column[4] & LIMB_MASK;
    out.limb[0] += 19 * (uint64_t)(column[4] >> 51);
    out.limb[1] += out.limb[0] >> 51;
    out.limb[0] &= LIMB_MASK;
    return out;
}

INLINE fe fe_raw_mul(fe a, fe b)
{
    uint128 column[5] = {0};
    UNROLLED
    for (int k = 0; k < 5; k++) {
        UNROLLED
        for (int i = 0; i < 5; i++)
            column[k] += (uint128)a.limb[i] * (i <= k ? b.limb[k - i] : 19 * b.limb[k - i + 5]);
    }
    return carry_columns(column);
}

INLINE fe fe_raw_square(fe a)
{
    uint128 column[5] = {0};
    UNROLLED
    for (int k = 0; k < 5; k++) {
        UNROLLED
        for (int i = 0; i < 5; i++) {
            int j = (k - i + 5) % 5;
            if (i <= j)
                column[k] += (uint128)(a.limb[i] << (i < j)) * (a.limb[j] * (i <= k ? 1 : 19));
        }
    }
    return carry_columns(column);
}

/* Every 64-bit target has registers of two words, and gcc and clang can name them. */
typedef uint64_t word_pair __attribute__((vector_size(16)));

typedef struct {
    word_pair entries[TABLE_ENTRIES][ENTRY_WORDS / 2];
} secret_table;

INLINE void table_set(secret_table *table, size_t index, const uint64_t entry[ENTRY_WORDS])
{
    memcpy(table->entries[index], entry, sizeof table->entries[index]);
}

/* Reads every entry, and keeps one. */
INLINE void table_get(word out[ENTRY_WORDS], const secret_table *table, word index)
{
    word_pair kept[ENTRY_WORDS / 2] = {0};
    _Pragma("GCC unroll 1") for (size_t i = 0; i < TABLE_ENTRIES; i++)
    {
        uint64_t mask = ct_opaque(-((ct_opaque(index ^ i) - 1) >> 63));
        UNROLLED
        for (size_t k = 0; k < ENTRY_WORDS / 2; k++)
            kept[k] |= table->entries[i][k] & mask;
    }
    memcpy(out, kept, sizeof kept);
}
