#include "common/node/server.h"

#include <inttypes.h>
#include <time.h>

#include "common/base/complain.h"
#include "common/base/minmax.h"
#include "common/node/memory_limit.h"

enum {
    SPARE_DESCRIPTORS = 32,  /* For the loop, the listeners, the log and reloads. */
    MOST_LARGE_WAITING = 32, /* Each holds its statement, of up to a megabyte. */
    METRICS_MILLISECONDS = 2000,
    REDIAL_SECONDS = 3
};

/* ---- Metrics ---- */

static const metrics *measure(server *d)
{
    const admission *a = &d->admission;
    metrics *m = &d->metrics;
    size_t resident = 0;
    uv_resident_set_memory(&resident);
    m->running = a->small.count + a->large.count;
    m->waiting = a->waiting_count;
    m->connections = connections_count(&d->endpoint.connections);
    m->puzzles = d->catalog.count;
    m->keys = d->endpoint.authorized.count;
    m->proof_memory = a->small.memory + a->large.memory;
    m->memory_budget = a->most.memory;
    m->resident_memory = resident;
    m->log_is_stale = d->endpoint.log != NULL && verdict_log_is_stale(d->endpoint.log);
    m->lines_dropped = d->hooks->lines_dropped();
    return m;
}

static void on_metrics_due(uv_timer_t *timer)
{
    server *d = timer->data;
    if (d->metrics.up)
        metrics_file_update(&d->metrics_file, measure(d));
}

static void start_metrics(server *d)
{
    d->metrics.up = true;
    d->metrics.start_time = d->metrics.reload_time = (uint64_t)time(NULL);
    d->metrics.reload_failed = d->catalog.bad_count > 0;
    if (d->config.metrics_path == NULL)
        return;
    uv_loop_t *loop = &d->endpoint.connections.loop;
    metrics_file_open(&d->metrics_file, loop, d->config.metrics_path);
    uv_timer_init(loop, &d->metrics_timer);
    d->metrics_timer.data = d;
    uv_timer_start(&d->metrics_timer, on_metrics_due, 0, METRICS_MILLISECONDS);
    uv_unref((uv_handle_t *)&d->metrics_timer);
}

/* ---- SIGHUP ---- */

static void on_hangup(uv_signal_t *handle, int number)
{
    (void)number;
    server *d = handle->data;
    if (d->endpoint.log != NULL)
        verdict_log_reopen(d->endpoint.log);
    if (!d->stopping)
        notify_reloading(&d->notifier);
    reload_start(d);
}

void server_reloaded(server *d, const reload_result *result)
{
    d->metrics.reloads++;
    d->metrics.reload_time = (uint64_t)time(NULL);
    d->metrics.reload_failed =
        result->end != RELOAD_DONE || result->bad_files > 0 || d->reloader.keys_are_bad;
    d->hooks->reloaded(d, result);
    if (!d->stopping)
        notify_ready(&d->notifier,
                     d->metrics.reload_failed ? "serving; the last reload failed" : "serving");
}

/* ---- Stopping ---- */

static void cancel(server *d, session_state state)
{
    connections_abort(&d->endpoint.connections, state, REASON_CANCELLED, "the daemon is stopping");
}

static void cancel_proofs(server *d)
{
    deadlines_shorten(&d->endpoint.connections.clock, LAST_RECORD_SECONDS);
    cancel(d, SESSION_PROVING);
}

static void on_grace_over(deadline *grace)
{
    server *d = LIST_ITEM(grace, server, grace);
    while (connections_drop_idlest(&d->endpoint.connections)) {
    }
    cancel_proofs(d);
}

static void stop(server *d)
{
    if (d->stopping)
        return;
    d->stopping = true;
    notify_stopping(&d->notifier);
    listener_close(&d->listener);
    cancel(d, SESSION_GREETING);
    cancel(d, SESSION_ASKED);
    deadline_start(&d->grace, &d->endpoint.connections.clock, d->config.grace, on_grace_over);
    uv_stop(&d->endpoint.connections.loop);
}

static void on_stop(uv_signal_t *handle, int number)
{
    server *d = handle->data;
    if (number == SIGINT || d->stopping)
        cancel_proofs(d);
    else
        d->hooks->stopping(d);
    stop(d);
}

static void on_no_redial(deadline *redial)
{
    stop(LIST_ITEM(redial, server, redial));
}

/* A dialer that is offered another protocol may come back with it. */
void server_stop_after(server *d, const outcome *o)
{
    if (o->suggestion == NULL) {
        stop(d);
        return;
    }
    d->has_its_proposal = false;
    deadline_start(&d->redial, &d->endpoint.connections.clock, REDIAL_SECONDS, on_no_redial);
}

/* ---- Starting ---- */

static bool solves_for_peers(const server *d)
{
    return d->takes_any && role_needs_witness(d->config.endpoint.role);
}

static uint64_t computing_pools(const server *d)
{
    return solves_for_peers(d) ? 2 : 1;
}

static void fit_threads(server *d)
{
    endpoint_config *c = &d->config.endpoint;
    memory_room room = memory_room_now();
    memory_map_sparingly(room);
    unsigned threads =
        memory_fit_threads(room, c->threads, computing_pools(d) * THREAD_STACK_TO_COMPUTE);
    if (threads < c->threads)
        complain("the limit on memory lowers --threads to %u", threads);
    c->threads = threads;
}

/* One allocation that fails would end every proof, so they must stay within what the keys and the
 * puzzles have left. */
static void fit_memory(server *d)
{
    endpoint_config *c = &d->config.endpoint;
    memory_room room = memory_room_now();
    /* Each pool has its first thread. The log's and the metrics' are yet to start. */
    uint64_t waiters = 2 + (c->transcripts != NULL ? TRANSCRIPT_THREADS - 1 : 0);
    uint64_t stacks =
        computing_pools(d) * c->threads * THREAD_STACK_TO_COMPUTE + waiters * THREAD_STACK_TO_WAIT;
    uint64_t memory = memory_for_proofs(room, stacks);
    if (memory < c->budget.memory)
        complain("the limit on memory lowers --max-memory to %" PRIu64 "M", memory >> 20);
    c->budget.memory = min_u64(c->budget.memory, memory);

    uint64_t connections = max_u64(SERVER_FEWEST_CONNECTIONS,
                                   memory_fit_connections(room, d->config.most_connections));
    if (connections < d->config.most_connections)
        complain("the limit on memory lowers --max-connections to %" PRIu64, connections);
    d->config.most_connections = connections;
}

static bool set_caps(server *d, problem *why)
{
    const server_config *c = &d->config;
    connection_set *h = &d->endpoint.connections;
    uint64_t connections = c->most_connections;
    h->handshake_timeout = c->handshake_timeout;

    /* Half the connections at most are proofs, and each of those may have a transcript open. */
    size_t halves = c->endpoint.transcripts != NULL ? 3 : 2;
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
    admission_init(&d->admission,
                   (admission_limits){.proofs = min_u64(c->most_proofs, connections / 2),
                                      .large_waiting = min_u64(MOST_LARGE_WAITING, connections / 4),
                                      .cores = c->endpoint.threads,
                                      .memory = c->endpoint.budget.memory});
    return true;
}

bool server_open(server *d, const server_config *config, const server_hooks *hooks, void *owner,
                 problem *why)
{
    *d = (server){.config = *config, .hooks = hooks, .owner = owner};
    /* A file may change just after we have read it, so an early SIGHUP is kept for later. */
    thread_mask_signal(SIG_BLOCK, SIGHUP);
    d->takes_any = config->puzzles.operand_count == 0 && config->puzzles.folder == NULL;
    fit_threads(d);
    if (!endpoint_open(&d->endpoint, &d->config.endpoint, why) ||
        !catalog_load(&d->catalog, config->endpoint.role, &config->puzzles, why))
        return false;
    reload_prepare(d);
    if (solves_for_peers(d)) /* Apart from the proofs, whose turns a long search would take. */
        d->solvers = endpoint_new_pool(&d->endpoint, max_u32(2, d->config.endpoint.threads),
                                       THREAD_STACK_TO_COMPUTE);
    fit_memory(d);
    catalog_warn_of_excess(&d->catalog, &d->config.endpoint.budget);
    catalog_sort(&d->catalog);
    return set_caps(d, why);
}

bool server_check(const server *d, problem *why)
{
    const server_config *c = &d->config;
    return (c->endpoint.log_path == NULL || verdict_log_check(c->endpoint.log_path, why)) &&
           (c->endpoint.transcripts == NULL ||
            endpoint_check_transcript_folder(&d->endpoint, why)) &&
           (c->metrics_path == NULL || metrics_file_check(c->metrics_path, why));
}

bool server_listen(server *d, problem *why)
{
    endpoint *s = &d->endpoint;
    if (!server_check(d, why) || !endpoint_open_log(s, why) ||
        (s->config.transcripts != NULL && !endpoint_make_transcript_folder(s, why)))
        return false;
    if (!listener_open(&d->listener, &d->config.listen, why)) {
        listener_close(&d->listener);
        return false;
    }
    endpoint_on_signal(s, SIGHUP, on_hangup, d);
    endpoint_on_signal(s, SIGTERM, on_stop, d);
    endpoint_on_signal(s, SIGINT, on_stop, d);
    notifier_open(&d->notifier, &s->connections.loop);
    return true;
}

void server_run(server *d)
{
    connection_set *h = &d->endpoint.connections;
    start_metrics(d);
    notify_ready(&d->notifier, "serving");
    while (!d->stopping || connections_count(h) > 0)
        uv_run(&h->loop, UV_RUN_ONCE);
    uv_run(&h->loop, UV_RUN_NOWAIT); /* The last connection is freed a turn after it closes. */
    d->metrics.up = false;
}

bool server_close(server *d)
{
    bool has_metrics = d->metrics_file.path != NULL;
    bool closed = (!has_metrics || metrics_file_close(&d->metrics_file, measure(d))) &&
                  endpoint_close(&d->endpoint);
    notifier_close(&d->notifier);
    if (closed)
        catalog_free(&d->catalog);
    return closed;
}
