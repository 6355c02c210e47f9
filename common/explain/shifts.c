#include "common/explain/shifts.h"

#include <sodium.h>

#include "common/base/bytes.h"
#include "common/crypto/random.h"

static struct {
    uint8_t seed[SEED_BYTES];
    uint8_t draws[64][SHIFT_DRAW_BYTES];
    uint32_t next_stream, draws_left;
} generator;

void shifts_start_fresh(void)
{
    shifts_end();
    randombytes_buf(generator.seed, sizeof generator.seed);
}

void shifts_start_from(uint64_t seed, const uint32_t *moves, size_t move_count)
{
    static const uint8_t no_secret[SEED_BYTES];
    buffer bytes = {0};
    for (size_t i = 0; i < move_count; i++)
        store_le32(buffer_extend(&bytes, 4), moves[i]);
    shifts_end();
    seed_derive(generator.seed, "explain", no_secret, seed, span_of(&bytes));
    buffer_free(&bytes);
}

uint32_t shifts_next(uint32_t bound)
{
    if (generator.draws_left == 0) {
        random_bytes((uint8_t *)generator.draws, sizeof generator.draws, generator.seed,
                     generator.next_stream++);
        generator.draws_left = COUNT_OF(generator.draws);
    }
    return random_below(generator.draws[--generator.draws_left], bound);
}

void shifts_end(void)
{
    sodium_memzero(&generator, sizeof generator);
}
