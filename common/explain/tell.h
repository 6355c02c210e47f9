/* The two ways to tell an explanation. Both take the users' text as untrusted bytes. */
#pragma once

#include "common/explain/explanation.h"

typedef struct {
    const char *title;
    const char *source; /* The puzzle's file, or "". */
    const char *notice; /* What this view holds. */
    const char *fault;  /* What is wrong with the solution, or "". Told in VIEW_PROVER only. */
} explain_heading;

enum {
    TELL_EVERY_CLUE = -1
};

/* Plain ASCII but for the heading. Other clues than `detailed_clue` get a summary. */
void tell_as_text(buffer *out, const explanation *st, const explain_heading *h,
                  int32_t detailed_clue);

/* One HTML file that needs nothing else. */
void tell_as_page(buffer *out, const explanation *st, const explain_heading *h);
