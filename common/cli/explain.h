/* What `explain` and `simulate` share: their options, and where the explanation goes. */
#pragma once

#include "common/cli/command.h"
#include "common/explain/tell.h"

/* --html, --protocol, --clue, --seed and --title. */
extern const option explain_options[];

/* The protocol that --protocol names, or else the first that fits. */
MUST_CHECK bool explain_choose_protocol(const card_protocol **out, const statement *s,
                                        const arguments *args, problem *why);

/* A simulation has only the view. */
typedef struct {
    explain_view view;
    const uint32_t *moves;
    size_t move_count;
    const char *fault; /* As in explain_heading. */
    const drawn_cell *drawn;
} explain_input;

/* Records a run, with the shifts that --seed asks for. If it succeeds, end with explain_finish. */
MUST_CHECK bool explain_play(explanation *out, const card_protocol *p, const statement *s,
                             const explain_input *in, const arguments *args, problem *why);

/* Prints the explanation, steps through it, or writes its page. */
MUST_CHECK bool explain_present(const explanation *st, const explain_input *in,
                                const arguments *args, problem *why);

void explain_finish(explanation *st);
