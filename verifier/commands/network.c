/* `challenge`, `serve` and `ping`. */
#include "common/cli/dial.h"
#include "common/cli/endpoint_options.h"
#include "common/cli/input.h"
#include "common/cli/limits.h"
#include "common/cli/ping.h"
#include "common/cli/serve.h"
#include "verifier/checking/side.h"
#include "verifier/commands/commands.h"

static bool load(puzzle_entry *out, const char *source, const char *solution_source,
                 const load_options *options, problem *why)
{
    (void)solution_source;
    return input_load_hinted(&out->statement, source, &options->hints, why);
}

static const role_ops verifier = {
    .side = &verifier_side, .folder_option = "--puzzles", .load = load};

static int run_challenge(const arguments *args)
{
    return dial_run(&verifier, args);
}

static int run_serve(const arguments *args)
{
    return serve_run(&verifier, args);
}

static int run_ping(const arguments *args)
{
    return ping_run(&verifier, args);
}

static const option folder_options[] = {
    {"--puzzles", "DIR", "take proofs of this folder's puzzles only"},
    {0},
};

const command challenge_command = {
    .name = "challenge",
    .operands = "HOST[:PORT] PUZZLE...",
    .summary = "Have a listening prover prove each puzzle, or each in a folder",
    .min_operands = 2,
    .max_operands = SIZE_MAX,
    .options = {dial_options, endpoint_options, input_options, limit_options, batching_options},
    .run = run_challenge,
};

const command verifier_serve_command = {
    .name = "serve",
    .operands = "[PUZZLE...]",
    .summary = "Listen, and check provers' proofs of these puzzles, or of any",
    .max_operands = SIZE_MAX,
    .options = {serve_options, folder_options, endpoint_options, input_options, limit_options},
    .run = run_serve,
};

const command verifier_ping_command = PING_COMMAND(run_ping);
