/* The paper's brute force protocol (section 2): the prover lays each rectangle's corners as
 * numbers, and the three conditions are checked by arithmetic. Rows and columns count from 0. */
#include <stdlib.h>

#include "common/base/memory.h"
#include "common/cards/chosen_cut.h"
#include "common/cards/narrator.h"
#include "common/cards/number.h"
#include "common/cards/scripts/list.h"

enum {
    VERTICAL,
    HORIZONTAL,
    AXES
};

/* A rectangle's first and last row, then its first and last column. */
typedef struct {
    number first[AXES], last[AXES];
} corners;

typedef struct {
    const statement *s;
    corners *rectangles;
    uint32_t measured; /* Clues that have passed conditions 1 and 2. */
    multiplication area;
    uint32_t i, j; /* The next pair for condition 3. */
} script;

static uint32_t side(const statement *s, int axis)
{
    return axis == VERTICAL ? s->rows : s->cols;
}

/* A cut needs two piles. */
static uint32_t modulus(const statement *s, int axis)
{
    return side(s, axis) < 2 ? 2 : side(s, axis);
}

/* Above every area, so that no product wraps round. */
static uint32_t area_modulus(const statement *s)
{
    return modulus(s, VERTICAL) * modulus(s, HORIZONTAL) + 1;
}

static void *start(const statement *s)
{
    corners *rectangles = allocate(s->clue_count, sizeof *rectangles);
    return duplicate(&(script){.s = s, .rectangles = rectangles, .j = 1}, sizeof(script));
}

static void show_at_most(table *t, number x, number y)
{
    card exceeds = number_less(t, y, x);
    STEP(t, "brute-force.side");
    table_show(t, exceeds, 0);
    table_discard(t, &exceeds, 1);
}

/* Condition 1 along one axis. Returns the rectangle's length along it. */
static number lay_side(table *t, const statement *s, corners *z, int axis, uint32_t clue_at)
{
    STEP(t, "brute-force.spans", axis);

    /* A chosen row has cards only for the places inside the grid. */
    uint32_t q = modulus(s, axis);
    z->first[axis] = number_choose(t, side(s, axis), q);
    number first = number_copy(t, &z->first[axis]);
    NARRATE(t, number, "first", z->first[axis], 1);
    show_at_most(t, first, number_place(t, clue_at, q));

    z->last[axis] = number_choose(t, side(s, axis), q);
    number last = number_copy(t, &z->last[axis]);
    NARRATE(t, number, "last", z->last[axis], 1);
    if (axis == HORIZONTAL)
        NARRATE(t, corners, z->first, z->last);
    show_at_most(t, number_place(t, clue_at, q), last);

    /* The clue lies between them, so this difference does not wrap round. */
    first = number_copy(t, &z->first[axis]);
    last = number_copy(t, &z->last[axis]);
    return number_successor(t, number_subtract(t, last, first));
}

/* Conditions 1 and 2: the rectangle holds its clue, and has that area. */
static void measure(script *self, table *t)
{
    const statement *s = self->s;
    const clue *c = &s->clues[self->measured];
    corners *z = &self->rectangles[self->measured];
    number area;
    if (self->area.multiples == NULL) {
        if (self->measured == 0)
            STEP(t, "brute-force.plan");
        STEP(t, "clue", self->measured);
        number height = lay_side(t, s, z, VERTICAL, c->row);
        number width = lay_side(t, s, z, HORIZONTAL, c->col);
        STEP(t, "brute-force.area", c->area);
        NARRATE(t, number, "height", height, 0);
        NARRATE(t, number, "width", width, 0);
        multiplication_start(t, &self->area, number_widen(t, height, area_modulus(s)), width);
    } else if (multiplication_step(t, &self->area, &area)) {
        NARRATE(t, number, "area", area, 0);
        number_show_equal(t, area, number_place(t, c->area, area.q));
        self->measured++;
    }
}

static card ends_before(table *t, corners *y, corners *z, int axis)
{
    number last = number_copy(t, &y->last[axis]);
    number first = number_copy(t, &z->first[axis]);
    return number_less(t, last, first);
}

/* Condition 3: one lies above, below, left or right of the other. A chosen cut hides which. */
static void show_apart(table *t, corners *y, corners *z)
{
    card ways[CHOSEN_CUT_ROWS * 4];
    for (int axis = 0; axis < AXES; axis++) {
        ways[2 * axis] = ends_before(t, y, z, axis);
        ways[2 * axis + 1] = ends_before(t, z, y, axis);
    }
    STEP(t, "brute-force.way");
    chosen_cut_open(t, ways, 4);
    STEP(t, "brute-force.apart");
    table_show(t, ways[0], 1);
    chosen_cut_close(t, ways, 4);
    table_discard(t, ways, 4);
}

static void discard_corners(table *t, corners *z)
{
    for (int axis = 0; axis < AXES; axis++) {
        number_discard(t, z->first[axis]);
        number_discard(t, z->last[axis]);
    }
    *z = (corners){0};
}

static bool step(void *state, table *t)
{
    script *self = state;
    uint32_t count = self->s->clue_count;
    if (self->i == count)
        return false;
    if (self->measured < count) {
        measure(self, t);
    } else if (self->j < count) {
        if (self->j == self->i + 1)
            STEP(t, "brute-force.clue-against-rest", self->i);
        STEP(t, "brute-force.pair", self->j);
        show_apart(t, &self->rectangles[self->i], &self->rectangles[self->j++]);
    } else {
        discard_corners(t, &self->rectangles[self->i++]);
        self->j = self->i + 1;
    }
    return true;
}

static void finish(void *state)
{
    script *self = state;
    for (uint32_t i = 0; i < self->s->clue_count; i++) {
        for (int axis = 0; axis < AXES; axis++) {
            number_forget(self->rectangles[i].first[axis]);
            number_forget(self->rectangles[i].last[axis]);
        }
    }
    multiplication_forget(&self->area);
    free_secret(self->rectangles, self->s->clue_count, sizeof *self->rectangles);
    free_secret(self, 1, sizeof *self);
}

/* ---- The same cuts, without the cards ---- */

static bool list_copies(outline *o, uint32_t count, uint64_t q)
{
    return o->cut(o, 3, q) && (count == 1 || o->cut(o, 3, q));
}

static bool list_comparison(outline *o, uint32_t copies, uint64_t q)
{
    bool more = list_copies(o, copies, q);
    for (int i = 0; more && i < 2; i++)
        more = o->cut(o, 2, 2 * q);
    return more;
}

static bool list_measure(outline *o, const statement *s)
{
    bool more = true;
    for (int axis = 0; axis < AXES; axis++) {
        uint64_t q = modulus(s, axis);
        for (int end = 0; end < 2; end++)
            more = more && list_comparison(o, 1, q);
        more = more && list_copies(o, 2, q) && o->cut(o, 2, q);
    }
    uint64_t q = area_modulus(s), multiples = modulus(s, HORIZONTAL) + 1;
    for (uint64_t made = 1; more && made < multiples; made++)
        more = list_copies(o, 2, q) && o->cut(o, 2, q);
    return more && o->cut(o, q + 1, multiples) && o->cut(o, 2, q);
}

static bool list_apart(outline *o, const statement *s)
{
    bool more = true;
    for (int way = 0; way < 4; way++)
        more = more && list_comparison(o, 2, modulus(s, way / 2));
    for (int i = 0; i < 2; i++)
        more = more && o->cut(o, CHOSEN_CUT_ROWS, 4);
    return more;
}

static bool list_cuts(const statement *s, outline *o, problem *why)
{
    (void)why;
    /* The peak is in the last multiplication, when every corner is on the table. */
    uint64_t k = s->clue_count, multiples = modulus(s, HORIZONTAL) + 1;
    o->most_cards_in_play = k * 2 * (modulus(s, VERTICAL) + modulus(s, HORIZONTAL)) +
                            (multiples + 3) * area_modulus(s) + multiples;
    bool more = true;
    for (uint64_t i = 0; more && i < k; i++)
        more = list_measure(o, s);
    for (uint64_t pair = 0; more && pair < k * (k - 1) / 2; pair++)
        more = list_apart(o, s);
    return true;
}

const card_protocol brute_force_protocol = {
    .name = "brute-force",
    .kind = STATEMENT_SHIKAKU,
    .needs_areas = true,
    .start = start,
    .step = step,
    .finish = finish,
    .list_cuts = list_cuts,
};
