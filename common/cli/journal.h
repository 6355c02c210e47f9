/* The --log file: lines appended and synced on a thread of their own, many to a sync. */
#pragma once

#include <uv.h>

#include "common/base/bytes.h"

typedef struct journal journal;

/* `failure` is NULL if the line is on disk. If not, none of it is in the file. */
typedef void journal_callback(void *owner, const problem *failure);

/* Borrows `path`. NULL on failure. */
journal *journal_open(uv_loop_t *loop, const char *path, problem *why);

/* Whether journal_open is likely to work. Creates nothing. */
MUST_CHECK bool journal_check(const char *path, problem *why);

/* `line` includes its line end. */
void journal_append(journal *j, span line, journal_callback *done, void *owner);

/* Later lines go to the file that has the name now. If it cannot be opened, this complains and
 * keeps the old one. */
void journal_reopen(journal *j);

/* Once the loop has nothing left to do for it. Takes NULL. */
void journal_free(journal *j);

/* Whether we may write to `path`, or create it. If not, errno says why. */
bool path_is_writable(const char *path);
