/* What `explain` and `simulate` share: their options, and where the explanation goes. */
#pragma once

#include "common/cli/command.h"
#include "common/explain/explanation.h"

/* --html, --protocol, --clue and --title. */
extern const option explain_options[];

/* The protocol that --protocol names, or else the first that fits. */
MUST_CHECK bool explain_choose_protocol(const card_protocol **out, const statement *s,
                                        const arguments *args, problem *why);

/* Prints the explanation, or writes its page. `fault` is what is wrong with the solution, or "". */
MUST_CHECK bool explain_present(const explanation *st, const char *fault, const arguments *args,
                                problem *why);
