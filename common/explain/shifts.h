/* The random shifts of the plain table when it teaches. No proof draws on them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* Call one of these two first. */
void shifts_start_fresh(void);

/* The same seed and moves give the same shifts. The moves count too, because the prover's shifts
 * and a verifier's view would spell them out to anyone who knew just the seed. */
void shifts_start_from(uint64_t seed, const uint32_t *moves, size_t move_count);

/* Uniform below `bound`. */
uint32_t shifts_next(uint32_t bound);

/* Wipes the generator. */
void shifts_end(void);
