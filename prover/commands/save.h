/* Saving a secret in a file that the user named, so that a slip of the hand loses nothing. */
#pragma once

#include "common/base/bytes.h"

/* Refuses a path if saving there would destroy a key, or mix the secret into standard output.
 * Takes "-", which asks for that. */
MUST_CHECK bool save_check_path(const char *path, problem *why);

/* Writes a file for its owner alone. One that held anything is first renamed to end in `~`, and the
 * user is told. A symbolic link is followed. */
MUST_CHECK bool save_keeping_old(const char *path, span secret, problem *why);
