/* The ways in which one table could be meant as a puzzle. */
#pragma once

#include "common/puzzle/genres/genre.h"
#include "common/puzzle/tables/table.h"

typedef struct {
    const document *doc;
    const genre *genre;
    const read_hints *hints;
} reading_context;

typedef struct {
    statement puzzle;
    char how[64];   /* What sets it apart from the table's other readings. */
    bool is_stated; /* The text or --size confirms its size. */
    bool is_folded; /* Its rows are not those of the table. */
} reading;

typedef enum {
    READING_NONE,      /* The table cannot be meant in this way. */
    READING_FAULTY,    /* `why` is set. */
    READING_SHAPELESS, /* `why` asks for a size. */
    READING_FOUND,     /* The caller frees the puzzle. */
} reading_result;

enum {
    GRID_READINGS = 2,
    CLUE_LIST_READINGS = 32
};

/* Each takes a `way` below the bound above. */
reading_result read_as_grid(reading *out, const table *t, unsigned way, const reading_context *c,
                            problem *why);
reading_result read_as_clue_list(reading *out, const table *t, unsigned way,
                                 const reading_context *c, problem *why);
