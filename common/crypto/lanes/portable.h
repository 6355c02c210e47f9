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
    LIMB_BITS = 51,
    TIGHT_BITS = 52
};

#define LOW_51 ((UINT64_C(1) << 51) - 1)

typedef uint64_t word;

static const word LANE_NUMBERS = 0;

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

/* In both products, 2^255 = 19. Factors' limbs are at most 2^54, so columns are below 2^115, the
 * last is below 2^111, and every carry fits a word. Limbs end below 2^51 + 2^17. */
BULKY fe fe_mul(fe a, fe b)
{
    fe out;
    uint64_t carry = 0;
    UNROLLED
    for (int k = 0; k < 5; k++) {
        uint128 column = 0;
        UNROLLED
        for (int i = 0; i < 5; i++)
            column += (uint128)a.limb[i] * (i <= k ? b.limb[k - i] : 19 * b.limb[k - i + 5]);
        column += carry;
        out.limb[k] = (uint64_t)column & LOW_51;
        carry = (uint64_t)(column >> 51);
    }
    out.limb[0] += 19 * carry;
    out.limb[1] += out.limb[0] >> 51;
    out.limb[0] &= LOW_51;
    return out;
}

INLINE fe fe_mul_canonical(fe a, fe b)
{
    return fe_mul(a, b);
}

/* Squarings wait for one another, so all their limbs are carried at once, in two rounds. */
INLINE fe carry_columns(const uint128 column[5])
{
    fe rough, out;
    UNROLLED
    for (int i = 0; i < 5; i++) {
        uint64_t carry = (uint64_t)(column[(i + 4) % 5] >> 51);
        rough.limb[i] = ((uint64_t)column[i] & LOW_51) + (i == 0 ? 19 : 1) * carry;
    }
    UNROLLED
    for (int i = 0; i < 5; i++)
        out.limb[i] =
            (rough.limb[i] & LOW_51) + (i == 0 ? 19 : 1) * (rough.limb[(i + 4) % 5] >> 51);
    return out;
}

BULKY fe fe_square(fe a)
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
