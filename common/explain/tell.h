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

/* The word for where a direction counter sends its flood, or NULL for any other number. */
static inline const char *explain_direction(const explain_number *n)
{
    if (n->meaning != MEANS_DOWN_OR_RIGHT && n->meaning != MEANS_UP_OR_LEFT)
        return NULL;
    if (n->value > 1)
        return "twice";
    if (n->meaning == MEANS_DOWN_OR_RIGHT)
        return n->value == 0 ? "down" : "right";
    return n->value == 0 ? "up" : "left";
}
