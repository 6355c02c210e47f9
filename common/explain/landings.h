/* Why nothing leaks: where one shuffle's turned 1 lands, over many runs with the prover's moves and
 * as many of the simulator. */
#pragma once

#include "common/explain/explanation.h"

typedef struct {
    size_t step; /* That shuffle. Each run is played as far as it. */
    uint32_t piles, runs;
    uint32_t *real, *simulated; /* A count for each pile, or NULL. */
} landings;

/* A rejected explanation has none, and nor has one without a shuffle. A simulated one has no real
 * runs. */
void landings_count(landings *out, const explanation *st, const uint32_t *moves, size_t move_count,
                    uint32_t (*random_below)(uint32_t));
void landings_free(landings *l);
