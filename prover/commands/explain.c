/* Plays a solution, right or wrong, on the plain table, and tells what happens. */
#include <string.h>

#include "common/base/memory.h"
#include "common/cli/explain.h"
#include "common/cli/input.h"
#include "prover/commands/commands.h"
#include "prover/moves/attempt.h"
#include "prover/solver/solver.h"

static const option view_options[] = {
    {"--view", "prover|verifier", "whose knowledge to show (default prover: with the solution)"},
    {"--solve", NULL, "solve a puzzle that comes without a solution"},
    {0},
};

static bool choose_view(explain_view *out, const arguments *args, problem *why)
{
    const char *name = option_text(args, "--view");
    *out = name == NULL || strcmp(name, "prover") == 0 ? VIEW_PROVER : VIEW_VERIFIER;
    return *out == VIEW_PROVER || strcmp(name, "verifier") == 0 ||
           FAIL(why, "--view takes prover or verifier, not '%s'", name);
}

static int tell(const card_protocol *p, const attempt *a, const explain_input *in, bool as_drawn,
                const arguments *args)
{
    const char *fault = a->fault.text;
    explanation st;
    problem why;
    if (!explain_play(&st, p, &a->s, in, args, &why))
        return refuse(&why);
    int code = *fault == 0 ? EXIT_YES : EXIT_NO;
    if (st.accepted && *fault != 0)
        complain("%s; %s has no cards for that fault, so there is nothing to show%s", fault,
                 p->name,
                 as_drawn || statement_has_open_clue(&a->s) ? "" : "; try --protocol flooding");
    else if (!explain_present(&st, in, args, &why))
        code = refuse(&why);
    explain_finish(&st);
    return code;
}

static int play(const attempt *a, explain_view view, const arguments *args)
{
    const card_protocol *p;
    problem why, note;
    if (!explain_choose_protocol(&p, &a->s, args, &why))
        return refuse(&why);

    move_list moves;
    bool as_drawn = attempt_moves(&moves, p, a);
    problem_set(&note, "%s%s", a->fault.text,
                as_drawn ? ""
                         : "; this protocol can lay only rectangles, so a rectangle stands in");
    drawn_cell *drawn = attempt_cells(a);
    int code = tell(p, a, &(explain_input){view, moves.moves, moves.count, note.text, drawn},
                    as_drawn, args);
    free_secret(drawn, (size_t)a->s.rows * a->s.cols, sizeof *drawn);
    moves_free(&moves);
    return code;
}

static load_result solve(attempt *a, problem *why)
{
    const double seconds = 20;
    solution_free(&a->solution);
    solve_result result = solver_find(&a->solution, &a->s, seconds);
    if (result != SOLVE_FOUND)
        solver_explain(why, result, seconds);
    return result == SOLVE_FOUND ? LOAD_SOLVED : LOAD_UNREADABLE;
}

static int explain(const arguments *args)
{
    read_hints hints;
    explain_view view;
    problem why;
    if (!choose_view(&view, args, &why) || !input_hints(&hints, args, &why))
        return refuse(&why);

    attempt a;
    load_result loaded = attempt_load(&a, args->operands[0], args->operands[1], &hints, &why);
    if (loaded == LOAD_NO_SOLUTION && option_text(args, "--solve") != NULL)
        loaded = solve(&a, &why);
    if (loaded == LOAD_NO_SOLUTION)
        complain("%s; name one, add --solve, or use 'shikaku-verifier simulate'", why.text);
    int code = loaded == LOAD_NO_SOLUTION  ? EXIT_BAD_INPUT
               : loaded == LOAD_UNREADABLE ? refuse(&why)
                                           : play(&a, view, args);
    attempt_free(&a);
    return code;
}

const command explain_command = {
    .name = "explain",
    .operands = "PUZZLE [SOLUTION]",
    .summary = "Show the proof with playing cards, in the terminal or as a web page",
    .min_operands = 1,
    .max_operands = 2,
    .options = {explain_options, view_options, input_options},
    .run = explain,
};
