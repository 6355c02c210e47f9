/* What to say of a word on the command line that means nothing to us. */
#pragma once

#include "common/cli/command.h"

/* Each sets `why` to one sentence that names the word, and what was probably meant. */
void hint_unknown_command(problem *why, const program *p, const char *word);
void hint_unknown_option(problem *why, const program *p, const command *c, const char *word);
