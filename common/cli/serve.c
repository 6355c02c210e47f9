#include "common/cli/serve.h"

#include <math.h>

#include "common/base/text.h"
#include "common/cli/endpoint_options.h"
#include "common/cli/limits.h"
#include "common/cli/report.h"
#include "common/node/keys.h"
#include "common/node/server.h"

const option serve_options[] = {
    {"--listen", "HOST:PORT", "where to listen; no host is every interface, port 0 any port"},
    {"--check", NULL, "check the options and files, and exit"},
    {"--transcript", "DIR", "record each proof in this folder"},
    {"--protocol", "NAME", "the same as --protocols"},
    {"--max-connections", "N", "open connections (default 4096)"},
    {"--max-proofs", "N", "proofs running at once (default 40)"},
    {"--handshake-timeout", "SECONDS",
     "for a peer to say who it is and what it wants (default 10)"},
    {"--queue-timeout", "SECONDS",
     "for a proof to wait for room, before it gets `busy` (default 30)"},
    {"--grace", "SECONDS", "for running proofs to finish after SIGTERM (default 30)"},
    {0},
};

typedef struct {
    bool json, quiet, only_check;
} console;

static void describe(const server *d, const char *state)
{
    char puzzles[48] = "any puzzle", peers[48] = "anyone";
    const endpoint *s = &d->endpoint;
    if (!d->takes_any)
        snprintf(puzzles, sizeof puzzles, "%zu puzzle%s", d->catalog.count,
                 d->catalog.count == 1 ? "" : "s");
    size_t keys = s->config.pins_peer ? endpoint_admits(s, s->config.peer) : s->authorized.count;
    if (s->config.pins_peer || s->config.authorized_keys_path != NULL)
        snprintf(peers, sizeof peers, "%zu key%s", keys, keys == 1 ? "" : "s");
    complain("%s: %s for %s", state, puzzles, peers);
}

static void on_settled(server *d, const report *r)
{
    const console *out = d->owner;
    const outcome *o = r->outcome;
    if (out->json && o->puzzle[0] != 0)
        report_print(r, true);
    if (out->quiet || r->bytes_received == 0)
        return;

    bool proves = role_needs_witness(d->config.endpoint.role);
    bool known = proves ? o->knows_verifier : o->knows_prover;
    const char *name = proves ? r->verifier_name : r->prover_name;
    char key[KEY_TEXT_SIZE] = "";
    if (known)
        key_format(key, proves ? o->verifier : o->prover);
    buffer line = {0};
    report_describe(&line, r);
    text_print(stderr, "%s%s%s: %s", r->address, known ? " " : "", name != NULL ? name : key,
               buffer_text(&line));
    buffer_free(&line);
}

static void on_reloaded(server *d)
{
    describe(d, "reloaded");
}

static void on_stopping(server *d)
{
    if (!((const console *)d->owner)->quiet)
        complain("stopping; running proofs have %g s to finish", d->config.grace);
}

static bool read_caps(server_config *c, const arguments *args, problem *why)
{
    c->most_connections = 4096;
    c->most_proofs = 40;
    c->handshake_timeout = fmin(10, c->endpoint.timeout);
    c->queue_timeout = c->grace = 30;
    return option_number(&c->most_connections, args, "--max-connections", SERVER_FEWEST_CONNECTIONS,
                         1000000, why) &&
           option_number(&c->most_proofs, args, "--max-proofs", 1, 100000, why) &&
           option_seconds(&c->handshake_timeout, args, "--handshake-timeout", why) &&
           option_seconds(&c->queue_timeout, args, "--queue-timeout", why) &&
           option_seconds(&c->grace, args, "--grace", why);
}

static bool read_puzzles(catalog_sources *out, const role_ops *p, const arguments *args,
                         problem *why)
{
    *out = (catalog_sources){.operands = args->operands,
                             .operand_count = args->operand_count,
                             .folder = option_text(args, p->folder_option)};
    if (!load_options_read(&out->options, args, why))
        return false;
    return out->operand_count > 0 || out->folder != NULL || !role_needs_witness(p) ||
           out->options.solves ||
           FAIL(why, "serve needs PUZZLE [SOLUTION], or %s DIR, or --solve", p->folder_option);
}

static bool read_config(server_config *c, const role_ops *p, const arguments *args, problem *why)
{
    const char *listen_at = option_text(args, "--listen");
    if (!endpoint_options_read(&c->endpoint, p, args, why))
        return false;
    if ((listen_at == NULL && option_text(args, "--check") == NULL) ||
        option_text_at(args, "--listen", 1) != NULL)
        return FAIL(why, "serve needs one --listen HOST:PORT; ':7400' listens on every interface");
    return (listen_at == NULL || address_parse(&c->listen, listen_at, true, why)) &&
           read_caps(c, args, why) && read_puzzles(&c->puzzles, p, args, why) &&
           limits_narrow(&c->endpoint.budget, args, why);
}

static int check(const server *d, const console *out)
{
    problem why;
    if (!server_check(d, &why))
        return refuse(&why);
    if (d->catalog.bad_count > 0)
        return EXIT_BAD_INPUT;
    if (!out->quiet)
        describe(d, "ready");
    return EXIT_YES;
}

static int start(server *d, const server_config *config, console *out)
{
    static const server_hooks hooks = {on_settled, on_reloaded, on_stopping};
    problem why;
    if (!server_open(d, config, &hooks, out, &why))
        return refuse(&why);
    if (d->catalog.bad_operands > 0)
        return EXIT_BAD_INPUT;
    if (out->only_check)
        return check(d, out);
    if (!server_listen(d, &why))
        return refuse(&why);
    if (!out->quiet) {
        char key[KEY_TEXT_SIZE];
        key_format(key, d->endpoint.identity.public_key);
        complain("public key %s", key);
        describe(d, "serving");
    }
    printf("listening on %s\n", d->listener.address);
    fflush(stdout);
    server_run(d);
    return EXIT_YES;
}

int serve_run(const role_ops *p, const arguments *args)
{
    server_config config = {0};
    problem why;
    if (!read_config(&config, p, args, &why))
        return refuse(&why);
    console out = {.json = option_text(args, "--json") != NULL,
                   .quiet = option_text(args, "--quiet") != NULL,
                   .only_check = option_text(args, "--check") != NULL};
    server d;
    int code = start(&d, &config, &out);
    return exit_code_once_closed(server_close(&d), code);
}
