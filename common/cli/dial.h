/* The `prove` and `challenge` commands: the first operand is the address, and puzzles follow. */
#pragma once

#include "common/cli/command.h"
#include "common/node/role_ops.h"

/* --protocol, --retry and --transcript. */
extern const option dial_options[];

int dial_run(const role_ops *p, const arguments *args);
