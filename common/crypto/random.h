/* Expanding a seed into as much randomness as a batch needs. Constant time in the seed. */
#pragma once

#include "common/crypto/identity.h"
#include "common/crypto/scalar.h"

enum {
    SHIFT_DRAW_BYTES = 16
};

/* A seed for one purpose, which depends on `from`, `number` and `bound_to` as well. */
void seed_derive(uint8_t out[SEED_BYTES], const char *purpose, const uint8_t from[SEED_BYTES],
                 uint64_t number, span bound_to);

/* A seed has independent streams. Each call reads one from its start, so use each once. */
void random_bytes(uint8_t *out, size_t size, const uint8_t seed[SEED_BYTES], uint32_t stream);
void random_scalars(scalar *out, size_t count, const uint8_t seed[SEED_BYTES], uint32_t stream);

/* floor(draw * q / 2^128): within q / 2^128 of uniform on [0, q), and without a division. */
uint32_t random_below(const uint8_t draw[SHIFT_DRAW_BYTES], uint32_t q);
