/* A transcript on its way to a file. It is written under another name, and appears only whole. */
#pragma once

#include "common/base/bytes.h"
#include "common/proof/reason.h"

typedef struct tape tape;

/* Holds what is added in memory until tape_open. */
tape *tape_new(void);

/* After one of these fails, only tape_free may be called. */
MUST_CHECK bool tape_open(tape *t, const char *path, problem *why);
MUST_CHECK bool tape_add(tape *t, role sender, span payload, problem *why);
MUST_CHECK bool tape_finish(tape *t, problem *why);

/* NULL until it is open. */
const char *tape_path(const tape *t);

/* Removes an unfinished file. Takes NULL. */
void tape_free(tape *t);
