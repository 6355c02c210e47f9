/* Each protocol's moves. All are constant time in the solution. */
#pragma once

#include "common/cards/scripts/list.h"
#include "prover/moves/moves.h"

typedef void moves_function(move_list *out, const statement *s, const solution *sol);

#define DECLARE_MOVES(name) moves_function name##_moves;
EACH_PROTOCOL(DECLARE_MOVES)
#undef DECLARE_MOVES

/* The moves of the two floods over `area` cells. They pass only if `z` has that area. */
void floods_moves(move_list *out, const statement *s, const rectangle *z, uint32_t area);
