#include "common/node/server.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/base/memory.h"
#include "common/cli/limits.h"
#include "common/node/keys.h"

enum {
    SPARE_DESCRIPTORS = 32, /* For the loop, the listeners, the log and reloads. */
    FEWEST_CONNECTIONS = 4,
    MOST_LARGE_WAITING = 32 /* Each holds its statement, of up to a megabyte. */
};

const option daemon_options[] = {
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

static void describe(const server *d, const char *state)
{
    char puzzles[48] = "any puzzle", peers[48] = "anyone";
    const endpoint *s = &d->endpoint;
    if (!d->takes_any)
        snprintf(puzzles, sizeof puzzles, "%zu puzzle%s", d->catalog.count,
                 d->catalog.count == 1 ? "" : "s");
    size_t keys = s->pins_peer ? endpoint_admits(s, s->peer) : s->authorized.count;
    if (s->pins_peer || s->authorized_keys_path != NULL)
        snprintf(peers, sizeof peers, "%zu key%s", keys, keys == 1 ? "" : "s");
    complain("%s: %s for %s", state, puzzles, peers);
}

/* ---- SIGHUP ---- */

typedef struct {
    catalog catalog;
    authorized_keys authorized;
    bool ok;
    problem why;
} reload;

static void read_afresh(const task *t)
{
    const endpoint *s = &((const server *)t->owner)->endpoint;
    reload *r = t->item;
    r->ok = (s->authorized_keys_path == NULL ||
             authorized_keys_load(&r->authorized, s->authorized_keys_path, &r->why)) &&
            catalog_load(&r->catalog, s->role, s->args, 0, &r->why);
    catalog_warn_of_excess(&r->catalog, &s->budget);
}

static void start_reload(server *d);

static void on_reloaded(const task *t)
{
    server *d = t->owner;
    reload *r = t->item;
    if (r->ok) {
        reload old = {.catalog = d->catalog, .authorized = d->endpoint.authorized};
        d->catalog = r->catalog;
        d->endpoint.authorized = r->authorized;
        *r = old;
        catalog_inherit(&d->catalog, &r->catalog);
        catalog_sort(&d->catalog);
        describe(d, "reloaded");
    } else {
        complain("reload failed, and nothing has changed: %s", r->why.text);
    }
    catalog_free(&r->catalog);
    authorized_keys_free(&r->authorized);
    free(r);
    d->reloading = false;
    if (d->reload_again)
        start_reload(d);
}

static void start_reload(server *d)
{
    d->reload_again = d->reloading;
    if (d->reloading || d->stopping)
        return;
    d->reloading = true;
    pool_submit(d->endpoint.background, &d->reloads,
                (task){read_afresh, on_reloaded, d, allocate(1, sizeof(reload)), false});
}

static void on_hangup(uv_signal_t *handle, int number)
{
    (void)number;
    server *d = handle->data;
    if (d->endpoint.log != NULL)
        verdict_log_reopen(d->endpoint.log);
    start_reload(d);
}

/* ---- SIGTERM and SIGINT ---- */

static void cancel(server *d, session_state state)
{
    connections_abort(&d->endpoint.connections, state, REASON_CANCELLED, "the daemon is stopping");
}

static void on_grace_over(uv_timer_t *timer)
{
    server *d = timer->data;
    while (connections_drop_idlest(&d->endpoint.connections)) {
    }
    cancel(d, SESSION_PROVING);
}

static void on_stop(uv_signal_t *handle, int number)
{
    server *d = handle->data;
    if (number == SIGINT || d->stopping)
        cancel(d, SESSION_PROVING);
    if (d->stopping)
        return;
    d->stopping = true;
    listener_close(&d->listener);
    cancel(d, SESSION_GREETING);
    cancel(d, SESSION_ASKED);
    if (number == SIGTERM && !d->endpoint.quiet)
        complain("stopping; running proofs have %g s to finish", d->grace);
    timer_after(&d->grace_timer, on_grace_over, d->grace);
    uv_stop(&d->endpoint.connections.loop);
}

/* ---- Starting ---- */

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool read_caps(server *d, const arguments *args, problem *why)
{
    connection_set *h = &d->endpoint.connections;
    uint64_t connections = 4096, proofs = 40;
    h->handshake_timeout = fmin(10, h->timeout);
    d->queue_timeout = d->grace = 30;
    if (!option_number(&connections, args, "--max-connections", FEWEST_CONNECTIONS, 1000000, why) ||
        !option_number(&proofs, args, "--max-proofs", 1, 100000, why) ||
        !option_seconds(&h->handshake_timeout, args, "--handshake-timeout", why) ||
        !option_seconds(&d->queue_timeout, args, "--queue-timeout", why) ||
        !option_seconds(&d->grace, args, "--grace", why))
        return false;

    /* Half the connections at most are proofs, and each of those may have a transcript open. */
    size_t halves = d->endpoint.transcripts != NULL ? 3 : 2;
    size_t wanted = (connections * halves + 1) / 2 + SPARE_DESCRIPTORS;
    size_t files = descriptors_secure(wanted);
    if (files < SPARE_DESCRIPTORS + 2 * FEWEST_CONNECTIONS && files < wanted)
        return FAIL(why, "a limit of %zu open files is too low; raise 'ulimit -n'", files);
    if (files < wanted) {
        connections = (files - SPARE_DESCRIPTORS) * 2 / halves;
        complain("the limit on open files leaves room for %zu connections", (size_t)connections);
    }
    d->listener = (listener){
        .set = h, .most_connections = connections, .accepted = server_peer_start, .owner = d};
    admission_init(&d->admission, smaller(proofs, connections / 2),
                   smaller(MOST_LARGE_WAITING, connections / 4), d->endpoint.budget.memory);
    return true;
}

static bool load_puzzles(server *d, const role_ops *p, const arguments *args, problem *why)
{
    d->takes_any = args->operand_count == 0 && option_text(args, p->folder_option) == NULL;
    if (d->takes_any && role_needs_witness(p) && option_text(args, "--solve") == NULL)
        return FAIL(why, "serve needs PUZZLE [SOLUTION], or %s DIR, or --solve", p->folder_option);
    if (!limits_narrow(&d->endpoint.budget, args, why) ||
        !catalog_load(&d->catalog, p, args, 0, why))
        return false;
    catalog_warn_of_excess(&d->catalog, &d->endpoint.budget);
    catalog_sort(&d->catalog);
    return true;
}

static int check(const server *d)
{
    const endpoint *s = &d->endpoint;
    problem why;
    if (s->log_path != NULL && !verdict_log_check(s->log_path, &why))
        return refuse(&why);
    if (s->transcripts != NULL && !endpoint_check_transcript_folder(s, &why))
        return refuse(&why);
    if (d->catalog.bad_count > 0)
        return EXIT_BAD_INPUT;
    if (!s->quiet)
        describe(d, "ready");
    return EXIT_YES;
}

static int serve(server *d, const address *where)
{
    endpoint *s = &d->endpoint;
    problem why;
    if (!endpoint_open_log(s, &why) ||
        (s->transcripts != NULL && !endpoint_make_transcript_folder(s, &why)))
        return refuse(&why);
    if (!listener_open(&d->listener, where, &why)) {
        listener_close(&d->listener);
        return refuse(&why);
    }
    uv_timer_init(&s->connections.loop, &d->grace_timer);
    uv_unref((uv_handle_t *)&d->grace_timer);
    d->grace_timer.data = d;
    endpoint_on_signal(s, SIGHUP, on_hangup, d);
    endpoint_on_signal(s, SIGTERM, on_stop, d);
    endpoint_on_signal(s, SIGINT, on_stop, d);

    if (!s->quiet) {
        char key[KEY_TEXT_SIZE];
        key_format(key, s->identity.public_key);
        complain("public key %s", key);
        describe(d, "serving");
    }
    printf("listening on %s\n", d->listener.address);
    fflush(stdout);
    while (!d->stopping)
        uv_run(&s->connections.loop, UV_RUN_DEFAULT);
    return EXIT_YES;
}

static int start(server *d, const role_ops *p, const arguments *args)
{
    const char *listen_at = option_text(args, "--listen");
    bool only_check = option_text(args, "--check") != NULL;
    address where;
    problem why;
    if (!endpoint_open(&d->endpoint, p, args, &why))
        return refuse(&why);
    if ((listen_at == NULL && !only_check) || option_text_at(args, "--listen", 1) != NULL) {
        complain("serve needs one --listen HOST:PORT; ':7000' listens on every interface");
        return EXIT_BAD_INPUT;
    }
    if ((listen_at != NULL && !address_parse(&where, listen_at, true, &why)) ||
        !read_caps(d, args, &why) || !load_puzzles(d, p, args, &why))
        return refuse(&why);
    if (d->catalog.bad_operands > 0)
        return EXIT_BAD_INPUT;
    return only_check ? check(d) : serve(d, &where);
}

int daemon_run(const role_ops *p, const arguments *args)
{
    server d = {0};
    signal(SIGHUP, SIG_IGN); /* Until there is something to reload. */
    int code = endpoint_close(&d.endpoint, start(&d, p, args));
    catalog_free(&d.catalog);
    return code;
}
