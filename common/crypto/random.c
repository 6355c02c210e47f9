#include "common/crypto/random.h"

#include <string.h>

#include "common/crypto/transcript.h"

enum {
    SCALARS_AT_ONCE = 64
};

void seed_derive(uint8_t out[SEED_BYTES], const char *purpose, const uint8_t from[SEED_BYTES],
                 uint64_t number, span bound_to)
{
    transcript t;
    transcript_start(&t, purpose);
    transcript_add(&t, "seed", (span){from, SEED_BYTES});
    transcript_add_number(&t, "number", number);
    transcript_add(&t, "bound to", bound_to);
    digest derived = transcript_finish(&t);
    memcpy(out, derived.bytes, SEED_BYTES);
    sodium_memzero(&derived, sizeof derived);
}

static void read_stream(uint8_t *out, size_t size, const uint8_t seed[SEED_BYTES], uint32_t stream,
                        uint32_t first_block)
{
    uint8_t nonce[crypto_stream_chacha20_ietf_NONCEBYTES] = {0};
    store_le32(nonce, stream);
    memset(out, 0, size);
    crypto_stream_chacha20_ietf_xor_ic(out, out, size, nonce, first_block, seed);
}

void random_bytes(uint8_t *out, size_t size, const uint8_t seed[SEED_BYTES], uint32_t stream)
{
    read_stream(out, size, seed, stream, 0);
}

/* Each scalar takes exactly one ChaCha20 block. */
void random_scalars(scalar *out, size_t count, const uint8_t seed[SEED_BYTES], uint32_t stream)
{
    uint8_t wide[SCALARS_AT_ONCE * SCALAR_WIDE_BYTES];
    for (size_t done = 0; done < count; done += SCALARS_AT_ONCE) {
        size_t now = count - done < SCALARS_AT_ONCE ? count - done : SCALARS_AT_ONCE;
        read_stream(wide, now * SCALAR_WIDE_BYTES, seed, stream, (uint32_t)done);
        scalars_reduce(out + done, wide, now);
    }
    sodium_memzero(wide, sizeof wide);
}

uint32_t random_below(const uint8_t draw[SHIFT_DRAW_BYTES], uint32_t q)
{
    uint64_t carry = 0;
    for (size_t i = 0; i < SHIFT_DRAW_BYTES; i += 4)
        carry = ((uint64_t)load_le32(draw + i) * q + carry) >> 32;
    return (uint32_t)carry;
}
