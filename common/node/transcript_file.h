/* A transcript on its way to a file. It is written under another name, and appears only whole. */
#pragma once

#include "common/base/bytes.h"
#include "common/proof/reason.h"

typedef struct transcript_file transcript_file;

/* Holds what is added in memory until transcript_file_open. */
transcript_file *transcript_file_new(void);

/* After one of these fails, only transcript_file_free may be called. */
MUST_CHECK bool transcript_file_open(transcript_file *t, const char *path, problem *why);
MUST_CHECK bool transcript_file_add(transcript_file *t, span bytes, problem *why);
MUST_CHECK bool transcript_file_finish(transcript_file *t, problem *why);

/* NULL until it is open. */
const char *transcript_file_path(const transcript_file *t);

/* Removes an unfinished file. Takes NULL. */
void transcript_file_free(transcript_file *t);
