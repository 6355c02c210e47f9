/* Each protocol's moves. */
#pragma once

#include "common/cards/scripts/list.h"
#include "prover/moves/moves.h"
#include "prover/solution/drawing.h"

typedef struct {
    /* Constant time in the solution. */
    void (*derive)(move_list *out, const statement *s, const solution *sol);

    /* Optional, for teaching: the moves that follow a wrong drawing. Without it, the nearest thing
     * that a `solution` can hold is played. */
    void (*follow)(move_list *out, const statement *s, const drawing *d);
} protocol_moves;

#define DECLARE_MOVES(name) extern const protocol_moves name##_moves;
EACH_PROTOCOL(DECLARE_MOVES)
#undef DECLARE_MOVES

const protocol_moves *moves_of(const card_protocol *p);
