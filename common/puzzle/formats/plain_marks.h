/* Marks whose meaning depends on the other lines. These rewrite them before any table is sought. */
#pragma once

#include "common/puzzle/genres/genre.h"

/* Among other cells, a '#' is a black cell and starts no comment. */
void plain_mark_black_cells(document *doc, const genre *g);

/* In a grid on one line, "0 2|2 0" and "0 2; 2 0" are two rows, where "|0|2|" is one. */
void plain_break_only_line(document *doc);
