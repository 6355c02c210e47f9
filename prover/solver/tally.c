#include "prover/solver/tally.h"

#include "common/base/memory.h"

tally tally_cells(const statement *s, uint32_t min, uint32_t max)
{
    tally t = {s->cols + 1, allocate((size_t)(s->rows + 1) * (s->cols + 1), sizeof(uint32_t))};
    for (uint32_t row = 0; row < s->rows; row++) {
        uint32_t *above = t.above_left + row * t.stride + 1, in_row = 0;
        for (uint32_t col = 0; col < s->cols; col++) {
            uint32_t value = s->cells[row * s->cols + col];
            in_row += value >= min && value <= max;
            above[t.stride + col] = above[col] + in_row;
        }
    }
    return t;
}
