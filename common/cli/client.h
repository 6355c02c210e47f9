/* The `prove` and `challenge` commands: the first operand is the address, and puzzles follow. */
#pragma once

#include "common/cli/party.h"

/* --protocol, --retry and --transcript. */
extern const option client_options[];

int client_run(const party *p, const arguments *args);
