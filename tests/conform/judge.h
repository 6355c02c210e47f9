/* Whether a reaction is what its case asks for. */
#pragma once

#include "tests/conform/rogue.h"

typedef enum {
    CASE_PASSED,
    CASE_FAILED,
    CASE_UNSUPPORTED
} case_status;

/* Unless it passed, `note` says why not. */
case_status judge(const test_case *c, const reaction *got, problem *note);

/* "malformed or too_large" */
void describe_expected(buffer *out, const test_case *c);

/* A reason's name, or "close" for closing without a word. */
const char *reaction_name(reason r);

/* A few batches and the smallest window, so that a short proof meets every boundary. */
batching batching_for_cases(const cost *c);
