#include "common/node/server.h"

#include <stdlib.h>
#include <unistd.h>

#include "common/base/complain.h"
#include "common/base/memory.h"

enum {
    SPARE_DESCRIPTORS = 32, /* For the loop, the listeners, the log and reloads. */
    MOST_LARGE_WAITING = 32 /* Each holds its statement, of up to a megabyte. */
};

/* ---- SIGHUP ---- */

typedef struct {
    catalog catalog;
    authorized_keys authorized;
    bool ok;
    problem why;
} reload;

static void read_afresh(const task *t)
{
    const server *d = t->owner;
    const endpoint *s = &d->endpoint;
    reload *r = t->item;
    r->ok = (s->config.authorized_keys_path == NULL ||
             authorized_keys_load(&r->authorized, s->config.authorized_keys_path, &r->why)) &&
            catalog_load(&r->catalog, s->config.role, &d->config.puzzles, &r->why);
    catalog_warn_of_excess(&r->catalog, &s->config.budget);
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
        d->hooks->reloaded(d);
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
    if (number == SIGTERM)
        d->hooks->stopping(d);
    timer_after(&d->grace_timer, on_grace_over, d->config.grace);
    uv_stop(&d->endpoint.connections.loop);
}

/* ---- Starting ---- */

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool set_caps(server *d, problem *why)
{
    connection_set *h = &d->endpoint.connections;
    uint64_t connections = d->config.most_connections, proofs = d->config.most_proofs;
    h->handshake_timeout = d->config.handshake_timeout;

    /* Half the connections at most are proofs, and each of those may have a transcript open. */
    size_t halves = d->endpoint.config.transcripts != NULL ? 3 : 2;
    size_t wanted = (connections * halves + 1) / 2 + SPARE_DESCRIPTORS;
    size_t files = descriptors_secure(wanted);
    if (files < SPARE_DESCRIPTORS + 2 * SERVER_FEWEST_CONNECTIONS && files < wanted)
        return FAIL(why, "a limit of %zu open files is too low; raise 'ulimit -n'", files);
    if (files < wanted) {
        connections = (files - SPARE_DESCRIPTORS) * 2 / halves;
        complain("the limit on open files leaves room for %zu connections", (size_t)connections);
    }
    d->listener = (listener){
        .set = h, .most_connections = connections, .accepted = server_peer_start, .owner = d};
    admission_init(&d->admission, smaller(proofs, connections / 2),
                   smaller(MOST_LARGE_WAITING, connections / 4), d->endpoint.config.budget.memory);
    return true;
}

bool server_open(server *d, const server_config *config, const server_hooks *hooks, void *owner,
                 problem *why)
{
    *d = (server){.config = *config, .hooks = hooks, .owner = owner};
    signal(SIGHUP, SIG_IGN); /* Until there is something to reload. */
    d->takes_any = config->puzzles.operand_count == 0 && config->puzzles.folder == NULL;
    if (!endpoint_open(&d->endpoint, &config->endpoint, why) || !set_caps(d, why) ||
        !catalog_load(&d->catalog, config->endpoint.role, &config->puzzles, why))
        return false;
    catalog_warn_of_excess(&d->catalog, &d->endpoint.config.budget);
    catalog_sort(&d->catalog);
    return true;
}

bool server_check(const server *d, problem *why)
{
    const endpoint *s = &d->endpoint;
    return (s->config.log_path == NULL || verdict_log_check(s->config.log_path, why)) &&
           (s->config.transcripts == NULL || endpoint_check_transcript_folder(s, why));
}

bool server_listen(server *d, problem *why)
{
    endpoint *s = &d->endpoint;
    if (!endpoint_open_log(s, why) ||
        (s->config.transcripts != NULL && !endpoint_make_transcript_folder(s, why)))
        return false;
    if (!listener_open(&d->listener, &d->config.listen, why)) {
        listener_close(&d->listener);
        return false;
    }
    uv_timer_init(&s->connections.loop, &d->grace_timer);
    uv_unref((uv_handle_t *)&d->grace_timer);
    d->grace_timer.data = d;
    endpoint_on_signal(s, SIGHUP, on_hangup, d);
    endpoint_on_signal(s, SIGTERM, on_stop, d);
    endpoint_on_signal(s, SIGINT, on_stop, d);
    return true;
}

void server_run(server *d)
{
    while (!d->stopping)
        uv_run(&d->endpoint.connections.loop, UV_RUN_DEFAULT);
}

bool server_close(server *d)
{
    if (!endpoint_close(&d->endpoint))
        return false;
    catalog_free(&d->catalog);
    return true;
}
