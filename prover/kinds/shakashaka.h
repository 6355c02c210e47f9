/* A Shakashaka solution: a filling for each cell. */
#pragma once

#include "common/puzzle/kinds/shakashaka.h"
#include "prover/solution/drawing.h"

/* A drawing holds each cell's filling in its flags, above the flags proper. */
enum {
    FILLING_SHIFT = 4
};

static inline uint32_t drawing_filling(const drawing *d, uint32_t cell)
{
    return (uint32_t)d->flags[cell] >> FILLING_SHIFT;
}
