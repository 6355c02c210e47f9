/* The rectangles in a PencilBox file: a count, then top, left, bottom and right, from 0. */
#include <sodium.h>

#include "common/base/memory.h"
#include "common/puzzle/grid.h"
#include "prover/solution/drawing.h"

enum {
    TOP,
    LEFT,
    BOTTOM,
    RIGHT
};

/* Stops at an overlap, which also bounds the work. */
static void claim(drawing *d, uint32_t *owners, uint32_t owner, const uint32_t sides[4])
{
    for (uint32_t row = sides[TOP]; row <= sides[BOTTOM] && !d->overlaps; row++) {
        for (uint32_t col = sides[LEFT]; col <= sides[RIGHT] && !d->overlaps; col++) {
            d->overlap = row * d->cols + col;
            d->overlaps = owners[d->overlap] != 0;
            owners[d->overlap] = owner;
        }
    }
}

static void draw_walls(drawing *d, const uint32_t *owners)
{
    uint32_t area = d->rows * d->cols;
    for (uint32_t i = 0; i < area; i++) {
        if (owners[i] == 0)
            d->flags[i] |= UNCLAIMED;
        if ((i + 1) % d->cols != 0 && owners[i] != owners[i + 1])
            d->flags[i] |= WALL_RIGHT;
        if (i + d->cols < area && owners[i] != owners[i + d->cols])
            d->flags[i] |= WALL_BELOW;
    }
}

bool drawing_read_corners(drawing *d, const document *doc, problem *why)
{
    span rest = doc->answer, line;
    uint32_t count, sides[4];
    REQUIRE(take_worded_line(&line, &rest) && line_numbers(&count, 1, line));

    size_t area = (size_t)d->rows * d->cols;
    uint32_t *owners = allocate(area, sizeof *owners);
    bool ok = true;
    for (uint32_t i = 0; ok && i < count; i++) {
        if (!take_worded_line(&line, &rest))
            ok = FAIL_AT(why, doc, rest, "the list ends after %u of its %u rectangles", i, count);
        else if (!line_numbers(sides, 4, line) || sides[TOP] > sides[BOTTOM] ||
                 sides[LEFT] > sides[RIGHT] || sides[BOTTOM] >= d->rows || sides[RIGHT] >= d->cols)
            ok = FAIL_AT(why, doc, line,
                         "expected a rectangle inside the grid, as top left bottom right, from 0");
        else
            claim(d, owners, i + 1, sides);
    }
    if (ok && take_worded_line(&line, &rest) && line_numbers(sides, 4, line))
        ok = FAIL_AT(why, doc, line, "the list has more than its %u rectangles", count);
    draw_walls(d, owners);
    sodium_memzero(sides, sizeof sides);
    free_secret(owners, area, sizeof *owners);
    return ok;
}
