/* What `explain` and `simulate` share: their options, and where the story goes. */
#pragma once

#include "common/cli/command.h"
#include "common/story/story.h"

/* --html, --protocol, --clue and --title. */
extern const option story_options[];

/* The protocol that --protocol names, or else the first that fits. */
MUST_CHECK bool story_choose_protocol(const card_protocol **out, const statement *s,
                                      const arguments *args, problem *why);

/* Prints the story, or writes its page. `fault` is what is wrong with the solution, or "". */
MUST_CHECK bool story_present(const story *st, const char *fault, const arguments *args,
                              problem *why);
