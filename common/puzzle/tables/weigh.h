/* The one place that decides which of a text's tables is the puzzle. */
#pragma once

#include "common/puzzle/genres/genre.h"
#include "common/puzzle/tables/table.h"

/* Tries each table in each way that it could be meant. Succeeds if just one puzzle comes out, and
 * leaves no row of the text unaccounted for. Then sets the statement of `doc` and, if another
 * table is a solution, its answer. Leaves `why` as it is if the text has no table to speak of. */
MUST_CHECK bool tables_weigh(document *doc, const table_list *list, const genre *g,
                             const read_hints *hints, problem *why);
