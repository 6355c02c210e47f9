/* The `ping` command, which both programs have. */
#pragma once

#include "common/cli/command.h"
#include "common/node/role_ops.h"

extern const option ping_options[];

int ping_run(const role_ops *p, const arguments *args);

/* `runner` calls ping_run with its program's role. */
#define PING_COMMAND(runner)                                                                       \
    {                                                                                              \
        .name = "ping", .operands = "HOST[:PORT]",                                                 \
        .summary = "Ask a daemon for its key, its role and its card protocols", .min_operands = 1, \
        .max_operands = 1, .options = {ping_options}, .run = (runner)                              \
    }
