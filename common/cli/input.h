/* What every command that reads a puzzle shares. */
#pragma once

#include "common/cli/command.h"
#include "common/puzzle/read.h"

/* --format and --size. */
extern const option input_options[];

MUST_CHECK bool input_hints(read_hints *out, const arguments *args, problem *why);

/* For a verifier: loads `source` with the command's hints, and warns if it holds a solution. */
MUST_CHECK bool input_load_public(statement *out, const char *source, const arguments *args,
                                  problem *why);

/* Whether the user's locale shows UTF-8. */
bool locale_is_utf8(void);
