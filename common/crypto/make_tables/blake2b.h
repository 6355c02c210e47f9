/* As much of BLAKE2b-512 (RFC 7693) as naming a generator needs. Only the build uses it. The tests
 * compare every generator that comes of it with libsodium's. */
#pragma once

#include <string.h>

#include "common/base/bytes.h"

static const uint64_t BLAKE2B_IV[8] = {0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b,
                                       0xa54ff53a5f1d36f1, 0x510e527fade682d1, 0x9b05688c2b3e6c1f,
                                       0x1f83d9abfb41bd6b, 0x5be0cd19137e2179};

/* The order of the message's words in each round, a hexadecimal digit each. */
static const uint64_t BLAKE2B_SIGMA[10] = {
    0x0123456789abcdef, 0xea489fd61c02b753, 0xb8c052fdae367194, 0x7931dcbe265a40f8,
    0x905724afe1bc683d, 0x2c6a0b834d75fe19, 0xc51fed4a0763928b, 0xdb7ec13950f4862a,
    0x6fe9b308c2d714a5, 0xa2847615fb9e3cd0};

static inline uint64_t rotate_right(uint64_t value, int by)
{
    return value >> by | value << (64 - by);
}

/* Sixteen halves of the function G: on the columns of v, then on its diagonals. */
static inline void blake2b_round(uint64_t v[16], const uint8_t block[128], uint64_t order)
{
    for (size_t step = 0; step < 16; step++, order <<= 4) {
        size_t a = step / 2 % 4, slant = step / 8;
        size_t b = 4 + (a + slant) % 4, c = 8 + (a + 2 * slant) % 4, d = 12 + (a + 3 * slant) % 4;
        v[a] += v[b] + load_le64(block + 8 * (order >> 60));
        v[d] = rotate_right(v[d] ^ v[a], step % 2 ? 16 : 32);
        v[c] += v[d];
        v[b] = rotate_right(v[b] ^ v[c], step % 2 ? 63 : 24);
    }
}

/* Of at most 128 bytes, with no key. */
static inline void blake2b_of_one_block(uint8_t out[64], const uint8_t *in, size_t size)
{
    uint8_t block[128] = {0};
    uint64_t h[8], v[16];
    memcpy(block, in, size);
    memcpy(h, BLAKE2B_IV, sizeof h);
    h[0] ^= 0x01010040;
    memcpy(v, h, sizeof h);
    memcpy(v + 8, BLAKE2B_IV, sizeof h);
    v[12] ^= size;
    v[14] = ~v[14];
    for (size_t round = 0; round < 12; round++)
        blake2b_round(v, block, BLAKE2B_SIGMA[round % 10]);
    for (size_t i = 0; i < 8; i++)
        store_le64(out + 8 * i, h[i] ^ v[i] ^ v[i + 8]);
}
