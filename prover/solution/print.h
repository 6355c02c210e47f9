/* Writing a secret out without leaving a copy in a stdio buffer. */
#pragma once

#include "common/base/bytes.h"

/* To standard output if `path` is "-", or else to a file that only its owner can read. */
MUST_CHECK bool secret_print(const char *path, span text, problem *why);
