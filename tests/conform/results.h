/* Prints the suite's results as they come: for people, as TAP, or as one line of JSON each. */
#pragma once

#include "tests/conform/judge.h"

typedef enum {
    STYLE_TEXT,
    STYLE_TAP,
    STYLE_JSON
} results_style;

typedef struct {
    results_style style;
    size_t counts[3]; /* By status. */
    size_t required_unsupported;
    bool is_futile; /* The peer would not take part in an honest proof. */
} results;

void results_start(const results *r, size_t case_count);
void results_add(results *r, const test_case *c, const reaction *got);
void results_finish(const results *r);

/* For --list. */
void results_describe(const results *r, const test_case *c);
