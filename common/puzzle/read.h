/* Reading a statement from whatever the user has. */
#pragma once

#include "common/puzzle/statement.h"

/* Anything larger is refused. The largest grid with its solution, in UTF-16, is under half. */
enum {
    INPUT_MAX_BYTES = 4 << 20
};

/* What the user said about the input. {0} detects everything. */
typedef struct {
    const char *format;  /* --format, or NULL. */
    uint32_t rows, cols; /* --size, or 0. */
    const char *genre;   /* --genre, or NULL. */
    bool genres_mix;     /* As in a folder: a file that names another genre is no mistake. */
} read_hints;

/* `source` is a path, "-" for standard input, or a URL or game ID itself. Sets *holds_solution if
 * the source carries an answer too, whole or in part. On failure *out is zeroed, and `why` names
 * the source. Safe to call on any thread. */
MUST_CHECK bool statement_load(statement *out, bool *holds_solution, const char *source,
                               const read_hints *hints, problem *why);

/* What a message or a log may call a source: itself, unless it is a link that can hold
 * a solution. */
const char *source_name(const char *source);
