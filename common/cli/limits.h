/* The options that bound a proof. */
#pragma once

#include "common/cli/command.h"
#include "common/session/negotiation.h"

/* --max-piles, --max-cards, --max-memory and --protocols. */
extern const option limit_options[];

/* --batch-piles and --window. */
extern const option batching_options[];

/* For a command that does not dial, where --protocol is one more way to say --protocols. */
MUST_CHECK bool limits_narrow(budget *means, const arguments *args, problem *why);

/* Each gives the default, changed by the options that were given. */
MUST_CHECK bool limits_budget(budget *out, const arguments *args, problem *why);
MUST_CHECK bool limits_batching(batching *out, const arguments *args, problem *why);

/* A whole number of bytes, K, M or G. Leaves *bytes alone if the option was not given. */
MUST_CHECK bool option_bytes(uint64_t *bytes, const arguments *args, const char *name,
                             problem *why);
