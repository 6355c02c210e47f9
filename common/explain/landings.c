#include "common/explain/landings.h"

#include <stdlib.h>

#include "common/base/memory.h"
#include "common/base/minmax.h"
#include "common/cards/plain.h"

enum {
    MOST_RUNS = 2000,
    MOST_WORK = 4000000, /* In cards handled, for each histogram. */
    WORK_PER_CELL = 16,  /* What a script may take to start. */
};

typedef struct {
    plain_table table;
    uint64_t cut; /* Counted from 1. */
    uint32_t *counts;
} counter;

static void count_landing(plain_table *t, const card *matrix, uint32_t rows, uint32_t q,
                          uint32_t turned, const plain_shuffle *shuffle)
{
    (void)matrix, (void)rows, (void)q, (void)turned;
    counter *self = (counter *)t;
    if (t->cuts == self->cut)
        self->counts[shuffle->position]++;
}

/* `fresh` is a table on which nothing has been played. Returns the counts. */
static uint32_t *play_runs(const landings *l, const explanation *st, counter fresh)
{
    fresh.counts = allocate(l->piles, sizeof *fresh.counts);
    for (uint32_t run = 0; run < l->runs; run++) {
        counter c = fresh;
        void *script = st->protocol->start(st->s);
        while (c.table.cuts < c.cut && st->protocol->step(script, &c.table.base))
            continue;
        st->protocol->finish(script);
        table_free(&c.table.base);
    }
    return fresh.counts;
}

/* The first cut whose turned row moves other cards, as a choice does; or else the last cut. Returns
 * its number, or 0 if there is none. */
static uint64_t choose_cut(landings *out, const explanation *st)
{
    uint64_t cuts = 0, work = (uint64_t)WORK_PER_CELL * st->s->rows * st->s->cols;
    for (size_t at = 0; at < st->step_count; at++) {
        const explain_matrix *m = &st->steps[at].matrix;
        if (st->steps[at].kind != STEP_CUT)
            continue;
        cuts++;
        work += (uint64_t)m->piles * (m->depth + m->bands);
        *out = (landings){.step = at,
                          .piles = m->piles,
                          .runs = (uint32_t)min_u64(MOST_RUNS, MOST_WORK / work + 1)};
        if (m->bands > 1)
            break;
    }
    return cuts;
}

void landings_count(landings *out, const explanation *st, const uint32_t *moves, size_t move_count,
                    uint32_t (*random_below)(uint32_t))
{
    static const plain_observer observer = {.cut = count_landing};
    *out = (landings){0};
    counter fresh = {.cut = st->accepted ? choose_cut(out, st) : 0};
    if (fresh.cut == 0)
        return;
    plain_init(&fresh.table, moves, move_count);
    fresh.table.observer = &observer;
    fresh.table.random_below = random_below;
    if (st->view != VIEW_SIMULATED)
        out->real = play_runs(out, st, fresh);

    fresh.table.rigged = true;
    fresh.table.moves = NULL;
    fresh.table.move_count = 0;
    out->simulated = play_runs(out, st, fresh);
}

void landings_free(landings *l)
{
    free(l->real);
    free(l->simulated);
    *l = (landings){0};
}
