/* The `convert` command, which both programs have. */
#pragma once

#include "common/cli/command.h"

extern const command convert_command;
