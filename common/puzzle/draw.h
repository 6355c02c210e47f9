/* Pictures of statements for a terminal. */
#pragma once

#include "common/puzzle/statement.h"

/* Appends the grid with its clues, in box characters or in ASCII. */
void statement_draw(buffer *out, const statement *s, bool unicode);
