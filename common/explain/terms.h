/* The words that an audience may not know. Each is explained where it first appears. */
#pragma once

#include "common/explain/explanation.h"

typedef struct {
    const char *name;
    const char *stem; /* A word that starts so is a use of the term. */
    const char *meaning;
} term;

/* NULL past the end. */
const term *term_at(size_t index);

/* Bit i is set if the step uses term i, or the meaning of a term that it uses does. */
uint32_t terms_of_step(const explain_step *step);
