/* Guessing which name a mistyped word was meant to be. */
#pragma once

#include "common/base/bytes.h"

/* Starts as {.typed = word}. */
typedef struct {
    span typed;
    const char *best; /* NULL while no name has been close. Borrowed. */
    size_t distance;
} spelling;

/* Keeps `name` if it is close, and closer than those before it. Case and leading dashes do not
 * count. A name is close if a slip or two makes the word of it, or the word is a part of it. */
void spelling_consider(spelling *s, const char *name);
