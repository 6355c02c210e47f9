/* The `serve` command of either role. */
#pragma once

#include "common/cli/command.h"
#include "common/node/role_ops.h"

extern const option serve_options[];

int serve_run(const role_ops *p, const arguments *args);
