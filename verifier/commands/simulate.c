/* The paper's Lemma 3: the verifier's view of a proof, made with no solution. */
#include "common/cli/explain.h"
#include "common/cli/input.h"
#include "verifier/commands/commands.h"

static int simulate(const arguments *args)
{
    statement s;
    problem why;
    if (!input_load_public(&s, args->operands[0], args, &why))
        return refuse(&why);

    const explain_input nothing = {.view = VIEW_SIMULATED};
    const card_protocol *p;
    explanation st;
    bool ok = explain_choose_protocol(&p, &s, args, &why) &&
              explain_play(&st, p, &s, &nothing, args, &why);
    if (ok) {
        ok = explain_present(&st, &nothing, args, &why);
        explain_finish(&st);
    }
    statement_free(&s);
    return ok ? EXIT_YES : refuse(&why);
}

const command simulate_command = {
    .name = "simulate",
    .operands = "PUZZLE",
    .summary = "Make up the verifier's view of a proof, with no solution",
    .min_operands = 1,
    .max_operands = 1,
    .options = {explain_options, input_options},
    .run = simulate,
};
