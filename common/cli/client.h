/* The `prove` and `challenge` commands: the first operand is the address, and puzzles follow. */
#pragma once

#include "common/cli/persona.h"

/* --protocol, --retry and --transcript. */
extern const option client_options[];

int client_run(const persona *p, const arguments *args);
