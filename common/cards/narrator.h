/* What a script tells an audience, so that nothing has to re-implement a protocol for display. None
 * of it is an operation, and nothing comes back to the script. */
#pragma once

#include "common/cards/number.h"

/* Calls a member of the table's narrator. A real proof has none, and evaluates no argument. */
#define NARRATE(t, what, ...) \
    ((t)->narrator != NULL ? (t)->narrator->what((t), __VA_ARGS__) : (void)0)

typedef enum {
    MEANS_AMOUNT,
    MEANS_PLACE, /* A row or a column, counted from 0. */
    MEANS_DOWN_OR_RIGHT,
    MEANS_UP_OR_LEFT,
} number_meaning;

typedef struct narrator {
    /* ---- What everyone knows, about the operations that follow ---- */

    /* `part` tells a clue's second chapter from its first, or is NULL. */
    void (*chapter)(table *t, uint32_t clue, const char *part);
    PRINTF_LIKE(2) void (*topic)(table *t, const char *format, ...);
    /* The cell that this topic is about, as row * cols + col. */
    void (*point)(table *t, uint32_t cell);
    /* What the next cut or show establishes. */
    PRINTF_LIKE(2) void (*say)(table *t, const char *format, ...);
    /* Names the next cut's rows; those it lacks are NULL. Of a taller cut, `a` names all but the
     * last. */
    void (*rows)(table *t, const char *a, const char *b, const char *c);
    /* Something that happens without a cut or a show. */
    void (*aside)(table *t, const char *sentence);

    /* ---- What face-down cards mean. Only the prover could read them. ---- */

    /* This card stands for the cell at `index` of the sea, wherever it moves. */
    void (*cell)(table *t, card c, uint32_t index);
    void (*picked)(table *t, card c);
    /* This card has taken the place of the one just shown. */
    void (*painted)(table *t, card c);
    /* If this card is a 1, the chapter's rectangle covers the cell. */
    void (*covers)(table *t, card c, uint32_t cell);
    /* The first and last row and column of the chapter's rectangle. */
    void (*corners)(table *t, const number first[2], const number last[2]);
    void (*number)(table *t, const char *name, number x, number_meaning meaning);
} narrator;
