/* The `keygen` command, and options that name a public key. */
#pragma once

#include "common/cli/command.h"
#include "common/node/keys.h"

extern const command keygen_command;

/* The value is 64 hex digits or a .pub file. Refuses an option that is given twice. */
MUST_CHECK bool option_public_key(uint8_t out[KEY_BYTES], bool *given, const arguments *args,
                                  const char *name, problem *why);
