/* The paper's Lemma 3: the verifier's view of a proof, made with no solution. */
#include <sodium.h>

#include "common/cli/explain.h"
#include "common/cli/input.h"
#include "verifier/commands/commands.h"

static int simulate(const arguments *args)
{
    statement s;
    problem why;
    if (!input_load_public(&s, args->operands[0], args, &why))
        return refuse(&why);

    const card_protocol *p;
    bool ok = explain_choose_protocol(&p, &s, args, &why);
    if (ok) {
        explanation st;
        explain_record(&st, p, &s, VIEW_SIMULATED, NULL, 0, randombytes_uniform);
        ok = explain_present(&st, "", args, &why);
        explain_free(&st);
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
